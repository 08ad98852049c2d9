import FlatQueue from 'flatqueue';
import { counted, formatNumber } from '../../../support/format.js';
import { UNITS_PER_SECOND } from '../options.js';
import type { Row } from '../text/row.js';
import { quote } from '../wording.js';
import type { Reading } from './reading.js';

/** Flows are held in memory, since a trigger may be defined anywhere in the file. */
const MOST_FLOWS = 5_000_000;
/** Times triggers when no --line-rate is given. */
const ASSUMED_LINE_RATE = 100e9;
/** As microseconds this would be 100 s, far longer than a packet-level simulation runs. */
const LEAST_PICOSECONDS = 1e8;

const COUNTS = ['nodes', 'connections', 'triggers', 'failures'];
const FLOW_KEYS = ['id', 'start', 'size', 'trigger', 'send_done_trigger', 'recv_done_trigger', 'prio', 'msg'];
const TRIGGER_TYPES = ['oneshot', 'multishot', 'barrier'] as const;

interface Flow extends ChainedFlow {
  source: number;
  destination: number;
}

/** htsim's connection matrix: counts, rows of `src->dst` with keyword pairs, and the triggers that chain them. */
export async function readHtsim(reading: Reading): Promise<void> {
  const { file, layout, recording, note } = reading;
  const counts: Record<string, number> = {};
  const flows: Flow[] = [];
  const triggers = new Map<number, Trigger>();
  await file.eachRow(layout, (row) => {
    const [first, ...rest] = row.words().map((word) => word.toLowerCase());
    if (COUNTS.includes(first)) counts[first] = row.whole(rest[0], `the count of ${first}`);
    else if (first.includes('->')) flows.push(readFlow(row, first, rest, counts.nodes ?? Infinity, reading));
    else if (first === 'trigger') triggers.set(...readTrigger(row, rest));
    else if (first !== 'failure') {
      throw row.error(`${quote(first)} is not a count, a src->dst flow or a trigger`);
    }
    if (flows.length > MOST_FLOWS) {
      throw row.error(`the file is past the limit of ${formatNumber(MOST_FLOWS)} flows`);
    }
  });
  if (counts.connections !== undefined && counts.connections !== flows.length) {
    note(
      `the header says ${counted(counts.connections, 'connection')}, and ${formatNumber(flows.length)} follow`,
    );
  }
  if (counts.failures > 0) note('link failures mean nothing to a single switch, and are left out');

  convertStarts(flows, reading);
  startTriggered(flows, triggers, reading);
  recording.declaredPorts = counts.nodes;
  for (const { start, source, destination, bytes } of flows) {
    if (start === undefined) recording.skip('neverTriggered', bytes);
    else recording.add(start, source, destination, bytes);
  }
}

function readFlow(
  row: Row,
  ends: string,
  words: string[],
  nodes: number,
  { recording, settings }: Reading,
): Flow {
  const values = new Map<string, string>();
  const pairs = words.filter((word) => word !== 'addon');
  for (let at = 0; at < pairs.length; at += 2) {
    if (!FLOW_KEYS.includes(pairs[at])) {
      throw row.error(`${quote(pairs[at])} is not one of ${FLOW_KEYS.join(', ')}`);
    }
    values.set(pairs[at], pairs[at + 1] ?? '');
  }
  const whole = (key: string): number | undefined =>
    values.has(key) ? row.whole(values.get(key), key) : undefined;
  const [source, destination] = ends.split('->');
  const trigger = whole('trigger');
  return {
    source: recording.hosts.numbered(row.declaredHost(source, 'source', nodes)),
    destination: recording.hosts.numbered(row.declaredHost(destination, 'destination', nodes)),
    start: trigger === undefined ? row.amount(values.get('start'), 'start') : undefined,
    trigger,
    activates: [whole('send_done_trigger'), whole('recv_done_trigger')].filter((id) => id !== undefined),
    bytes:
      (values.has('size') && row.size(values.get('size'), settings.sizeUnit)) || (settings.flowBytes ?? 0),
  };
}

function readTrigger(row: Row, words: string[]): [number, Trigger] {
  const after = (key: string): number =>
    row.whole(words.includes(key) ? words[words.indexOf(key) + 1] : '', key);
  const type = TRIGGER_TYPES.find((name) => words.includes(name));
  if (!type) throw row.error(`a trigger must be ${TRIGGER_TYPES.join(', or ')}`);
  return [after('id'), { type, count: type === 'barrier' ? after('count') : 1 }];
}

/** `start` is in picoseconds in one fork of htsim and in microseconds in another, and the file does not say. */
function convertStarts(flows: Flow[], { settings, note }: Reading): void {
  const latest = flows.reduce((most, { start = 0 }) => Math.max(most, start), 0);
  const [likely, other] = latest >= LEAST_PICOSECONDS ? (['ps', 'us'] as const) : (['us', 'ps'] as const);
  if (latest > 0 && !settings.timeUnit) {
    note(
      `forks of htsim differ on the unit of start; taking ${likely}, so give --time-unit ${other} if that is wrong`,
    );
  }
  for (const flow of flows) if (flow.start) flow.start /= UNITS_PER_SECOND[settings.timeUnit ?? likely];
}

function startTriggered(flows: Flow[], triggers: Map<number, Trigger>, { settings, note }: Reading): void {
  const waiting = flows.filter((flow) => flow.trigger !== undefined).length;
  if (waiting === 0) return;
  const { cellBytes, lineRate = ASSUMED_LINE_RATE } = settings;
  fireTriggers(flows, triggers, (bytes) => (Math.ceil(bytes / cellBytes) * cellBytes * 8) / lineRate);
  note(
    `each triggered flow (${formatNumber(waiting)} here) starts when its predecessor would end at line rate, ` +
      'not when the switch has delivered it',
  );
}

export interface ChainedFlow {
  /** Seconds. Undefined until its trigger fires. */
  start?: number;
  /** The trigger that it waits for. */
  trigger?: number;
  /** The triggers that its end activates. */
  activates: number[];
  bytes: number;
}

/** `oneshot` starts all of its flows at once, `multishot` one each time, and `barrier` all on activation `count`. */
export interface Trigger {
  type: 'oneshot' | 'multishot' | 'barrier';
  count: number;
}

/** Gives a start to each flow whose trigger fires, by playing the flows' ends in order of time. */
function fireTriggers(
  flows: readonly ChainedFlow[],
  triggers: ReadonlyMap<number, Trigger>,
  durationOf: (bytes: number) => number,
): void {
  const states = new Map(
    [...triggers].map(([id, trigger]) => [id, { ...trigger, activations: 0, waiting: [] as ChainedFlow[] }]),
  );
  const running = new FlatQueue<ChainedFlow>();
  const begin = (flow: ChainedFlow, time: number): void => {
    flow.start = time;
    running.push(flow, time + durationOf(flow.bytes));
  };
  for (const flow of flows) {
    if (flow.trigger === undefined) begin(flow, flow.start as number);
    else states.get(flow.trigger)?.waiting.push(flow);
  }

  while (running.length > 0) {
    const now = running.peekValue() as number;
    for (const id of (running.pop() as ChainedFlow).activates) {
      const state = states.get(id);
      if (!state) continue;
      const turn = state.activations++;
      if (state.type === 'multishot') {
        if (turn < state.waiting.length) begin(state.waiting[turn], now);
      } else if (state.activations === (state.type === 'barrier' ? state.count : 1)) {
        for (const flow of state.waiting) begin(flow, now);
      }
    }
  }
}
