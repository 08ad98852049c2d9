import { InputError } from '../../../support/errors.js';
import { counted, formatNumber } from '../../../support/format.js';
import { defaultLoad } from '../../../switch/ports.js';
import type { HostLoads } from '../hosts/balance.js';
import type { Settings, TraceFormat } from '../options.js';
import type { Recording, RecordKind } from '../recording.js';
import { describeSkipped, type TraceSummary } from '../summary.js';
import { type PlacedRecords, slotSecondsAt } from '../transfers.js';
import type { Workload } from '../workload.js';
import { Bursts } from './bursts.js';
import { notesOn } from './notes.js';
import { CellPlayer, FlowPlayer, PacketPlayer } from './players.js';
import { choosePorts } from './ports.js';
import { Spool } from './spool.js';
import { type Clock, clockForLoad, place, survey, weighHosts } from './timeline.js';

/** Queue lengths are 32-bit, and a trace may put all of its cells in one queue. */
const MAX_CELLS = 2e9;
/** Doubles count exactly up to 9e15, which leaves room to drain. */
const MAX_SLOTS = 8e15;

const PLAYERS = { cell: CellPlayer, packet: PacketPlayer, flow: FlowPlayer };

/** Lays a recording out on ports and slots. */
export function replayOf(
  recording: Recording,
  { name, format, kind }: { name: string; format: TraceFormat; kind: RecordKind },
  settings: Settings,
): Workload {
  const { cellBytes, lineRate, from = 0, until = Infinity } = settings;
  const timed = kind !== 'cell';
  if (timed && lineRate !== undefined && settings.load !== undefined) {
    throw new InputError('--line-rate plays a trace in real time and --load scales it: give only one');
  }
  const start = timed ? recording.earliest : 0;
  const layout = { cellBytes, from: start + from, until: start + until };
  const hostLoads = (): HostLoads => weighHosts(new Bursts(recording.spool.cursor(), layout));
  const choice = choosePorts(recording, kind, name, settings, hostLoads);
  const { ports, hostMapping } = choice;
  const bursts = (): Bursts => new Bursts(recording.spool.cursor(), { ...layout, ...choice });

  const firstPass = bursts();
  const found = survey(firstPass, ports);
  recording.tally('outsideWindow', firstPass.outside.records, firstPass.outside.bytes);

  const scalable = timed && lineRate === undefined && found.last > found.first;
  const scaledTo = scalable ? (settings.load ?? defaultLoad(ports)) : undefined;
  const clock: Clock = scaledTo
    ? clockForLoad(bursts(), found, scaledTo)
    : { origin: 0, slotsPerUnit: timed ? (lineRate ?? 0) / (8 * cellBytes) : 1 };
  const placed = settings.willPlay && found.cells.total <= MAX_CELLS ? new Spool() : undefined;
  // Frames in real time wait for their input by the device's clock, so like flows they keep their own times here.
  const entering = settings.bridged && lineRate !== undefined ? 'flow' : kind;
  const { slots, deferredCells } = place(bursts(), entering, ports, clock, placed);

  const summary: TraceSummary = {
    format,
    records: recording.records,
    bytes: recording.bytes,
    skipped: Object.values(recording.skipped).reduce((sum, count) => sum + count, 0),
    skippedBytes: recording.skippedBytes,
    skippedByReason: recording.skipped,
    hosts: recording.hosts.distinct.count,
    durationSeconds: timed ? Math.max(0, Number((recording.latest - recording.earliest).toFixed(12))) : null,
    backwardSteps: recording.backwardSteps,
    ports,
    hostMapping,
    cellBytes,
    cells: found.cells.total,
    deferredCells,
    slots,
    lineRate: lineRate ?? (scaledTo ? Number((clock.slotsPerUnit * 8 * cellBytes).toPrecision(9)) : null),
    busiestLoad: found.cells.busiestPort / Math.max(1, slots),
  };
  const refusal = refusalOf(summary, kind, found.cells.total, slots);
  if (found.cells.total > 0) {
    const replay = {
      summary,
      kind,
      found,
      settings,
      advice: recording.advice,
      portOf: choice.portOf,
      hostLoads,
    };
    for (const note of notesOn(replay)) settings.warn(`${name}: ${note}`);
  }
  if (!recording.hosts.distinct.exact) {
    settings.warn(`${name}: past a million, the count of hosts is an estimate`);
  }

  if (placed) recording.spool.close();
  const records = (): PlacedRecords => (placed as Spool).cursor();
  return {
    summary,
    rates: found.cells.scaled(1 / Math.max(1, slots)),
    scaledTo,
    advice: recording.advice,
    meanFlowCells: kind === 'flow' ? found.cells.total / found.bursts : undefined,
    refusal: refusal && `${name} ${refusal}`,
    transfers: timed
      ? {
          of: kind,
          cellBytes,
          slotSeconds: slotSecondsAt(lineRate, cellBytes),
          records,
          coflows: recording.coflows,
        }
      : undefined,
    play: () => new PLAYERS[kind](records(), ports, cellBytes),
    close() {
      recording.spool.close();
      placed?.close();
    },
  };
}

function refusalOf(
  summary: TraceSummary,
  kind: RecordKind,
  cells: number,
  slots: number,
): string | undefined {
  const { records, cellBytes, skippedByReason } = summary;
  if (records === 0) return `has no ${kind}s to play`;
  if (cells === 0) {
    const advice = summary.format === 'htsim' && skippedByReason.noSize ? '; give --flow-bytes' : '';
    return `has nothing to play, as every ${kind} is skipped: ${describeSkipped(skippedByReason)}${advice}`;
  }
  if (cells > MAX_CELLS) {
    // A tenth of the limit at most, which leaves room for each record's last, part-filled cell.
    const enough = 2 ** Math.ceil(Math.log2((10 * cells * cellBytes) / MAX_CELLS));
    return (
      `makes ${formatNumber(cells)} cells of ${counted(cellBytes, 'byte')}, and the limit is ` +
      `${formatNumber(MAX_CELLS)}; try --cell-bytes ${enough}, or play a part with --until`
    );
  }
  if (slots > MAX_SLOTS) {
    return `spans more than the limit of ${formatNumber(MAX_SLOTS)} slots; lower --line-rate, or play a part with --until`;
  }
  return undefined;
}
