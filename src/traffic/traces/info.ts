import { cellBytesForFlows } from './cdf-run-length.js';
import type { Demand } from './demand.js';
import { DEFAULTS, type TraceOptions } from './options.js';
import { unevenness } from './stz-fit.js';
import type { TraceSummary } from './summary.js';
import type { Workload } from './workload.js';

const HEAT_MAP_SIDE = 16;

/** Slots times ports: what iSLIP simulates in some ten seconds. */
const MOST_WORK = 1e8;
/** On this many ports the VOQs outgrow the cache, and that work costs twice as much. */
const PORTS_AT_DOUBLE_COST = 128;
/** Cells larger than packets shorten nothing. */
const LARGEST_PACKET_CELL = 1024;
const UNSET_FLOW_BYTES = 1_000_000;
/** The periods of `stz` grow faster than n², and it needs a few of them to show what it does. */
const STZ = { mostPorts: 32, leastCellsPerVoq: 100 };

/** What `trace info` reports. Loads and rates are in cells a slot. */
export interface TraceInfo extends TraceSummary {
  inputLoads: number[];
  outputLoads: number[];
  /** Mean VOQ rates by input, then output. Past 16 ports, each entry covers `portsPerEntry` ports each way. */
  heatMap: { portsPerEntry: number; rates: number[][] };
  /** True if every port's load is below 1, so that a good policy keeps the queues bounded. */
  admissible: boolean;
  uniformEnoughForStz: boolean;
  /** Why not, if it is not. */
  unevenness: string | null;
  /** The options to add for a replay that suits the trace, or null if it has nothing to play. */
  suggestedOptions: Suggestion | null;
}

export function infoOf(workload: Workload, given: TraceOptions): TraceInfo {
  const { summary, rates } = workload;
  const cause = unevenness(workload);
  return {
    ...summary,
    inputLoads: [...rates.inputs],
    outputLoads: [...rates.outputs],
    heatMap: heatMapOf(rates),
    admissible: summary.busiestLoad < 1,
    uniformEnoughForStz: cause === undefined,
    unevenness: cause ?? null,
    suggestedOptions: suggestOptions(workload, given),
  };
}

function heatMapOf({ ports, voqs }: Demand): TraceInfo['heatMap'] {
  const portsPerEntry = Math.ceil(ports / HEAT_MAP_SIDE);
  const side = Math.ceil(ports / portsPerEntry);
  const entryOf = (port: number): number => Math.floor(port / portsPerEntry);
  const portsIn = (entry: number): number => Math.min(portsPerEntry, ports - entry * portsPerEntry);
  const rates = Array.from({ length: side }, () => new Array<number>(side).fill(0));
  for (const [voq, rate] of voqs.entries()) {
    const [row, column] = [entryOf(Math.floor(voq / ports)), entryOf(voq % ports)];
    rates[row][column] += rate / (portsIn(row) * portsIn(column));
  }
  return { portsPerEntry, rates };
}

/** Options of `simulate`, by their names in the library. */
export type Suggestion = Omit<TraceOptions, 'trace'> & { policy?: string };

/** What to add to the `given` options for a replay that means something and ends soon. Null if none can. */
function suggestOptions(workload: Workload, given: TraceOptions): Suggestion | null {
  const { format, skippedByReason, cells, ports, slots } = workload.summary;
  const unsetFlows = format === 'htsim' ? (skippedByReason.noSize ?? 0) : 0;
  if (cells === 0 && unsetFlows === 0) return null;
  const suitsStz =
    !unevenness(workload) &&
    ports <= STZ.mostPorts &&
    (cells ?? slots ?? Infinity) >= STZ.leastCellsPerVoq * ports ** 2;
  return {
    ...(!suitsStz && { policy: 'islip' }),
    ...workload.advice,
    ...(unsetFlows > 0 && { flowBytes: UNSET_FLOW_BYTES }),
    ...(format === 'cdf' ? fitCdf(workload) : shorten(workload, unsetFlows * UNSET_FLOW_BYTES, given)),
  };
}

function fitCdf({ summary: { ports, cellBytes }, transfers, advice }: Workload): Suggestion {
  const flows = { cellBytes, typicalCells: (transfers?.typicalCells ?? 0) * (advice?.sizeUnit ?? 1) };
  const ample = cellBytesForFlows(flows, ports);
  return ample > cellBytes ? { cellBytes: ample } : {};
}

/** `moreBytes` may all come to one port. */
function shorten({ summary, transfers }: Workload, moreBytes: number, given: TraceOptions): Suggestion {
  const { format, ports, cellBytes, cells, slots, busiestLoad, durationSeconds } = summary;
  if (slots === null) return {};
  const busySlots = Math.max(busiestLoad * slots, Math.min(slots, cells ?? slots)) + moreBytes / cellBytes;
  const excess = (ports * busySlots * (1 + ports / PORTS_AT_DOUBLE_COST)) / MOST_WORK;
  if (excess <= 1) return {};
  if (format === 'matrix-series') {
    return { matrixSlots: Math.ceil((given.matrixSlots ?? DEFAULTS.matrixSlots) / excess) };
  }
  if (!transfers) return { slots: Math.ceil(slots / excess) };
  const enough = 2 ** Math.ceil(Math.log2(cellBytes * excess));
  if (transfers.of === 'flow' || enough <= LARGEST_PACKET_CELL) return { cellBytes: enough };
  const larger = Math.max(cellBytes, LARGEST_PACKET_CELL);
  const { from = 0, until = durationSeconds ?? 0 } = given;
  const part = Number((((until - from) * larger) / enough).toPrecision(2));
  return { cellBytes: larger, ...(part > 0 && { until: from + part }) };
}
