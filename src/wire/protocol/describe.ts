import { OPEN } from '../../switch/schedule.js';
import { hex } from './checksum.js';
import { Command, FEATURE_BITS, type HostLine, isQuery, lineValue, Query, SOURCE_CODES } from './commands.js';
import type { Report, Status } from './reports.js';
import { decodeEntry, members } from './words.js';

/** A line in words. A pair such as 2>5 is an input and an output. */
export function describeCommand(line: HostLine): string {
  return isQuery(line.type) ? describeBody(line) : `#${line.seq} ${describeBody(line)}`;
}

export function describeReport(report: Report): string {
  switch (report.kind) {
    case 'identity':
      return `identity: protocol ${report.version}, ${report.ports} ports, ${report.clockHz} Hz, ${report.baud} baud`;
    case 'status':
      return describeStatus(report);
    case 'queues':
      return `queues for output ${report.output}: ${report.lengths.join(' ')}`;
    case 'arrivals':
      return `arrivals in slot ${report.slot}: ${describeCells(report.cells) || 'none'}`;
    case 'frame counts':
      return `counts of the packet fabric: ${report.values.join(' ')}`;
    case 'snapshot counts':
      return `snapshot ${report.snapshot}: slot ${report.slot}, arrived ${report.arrived}, served ${report.served}, dropped ${report.dropped}, queue sum ${report.queueSum}${describeCoasting(report)}`;
    case 'snapshot column':
      return `snapshot ${report.snapshot}, output ${report.output}: ${report.lengths.join(' ')}${report.arrivals ? `; arrivals ${report.arrivals.join(' ')}` : ''}`;
  }
}

function describeBody(line: HostLine): string {
  const value = lineValue(line);
  const descriptions: Record<string, string> = {
    [Query.hello]: `hello, nonce ${hex(value, 8)}`,
    [Query.poll]: `poll ${line.seq}`,
    [Query.readQueues]: 'read the queues',
    [Query.frameCounts]: 'read the counts of the packet fabric',
    [Query.resendArrivals]: `resend arrivals from slot ${value}`,
    [Query.resendSnapshots]: `resend snapshot ${value} from line ${line.seq}`,
    [Command.features]: describeFeatures(value),
    [Command.source]: `source ${Object.keys(SOURCE_CODES)[value]}`,
    [Command.guard]: `guard ${value} clocks`,
    [Command.timerStep]: `a slot every ${(2 ** 32 / value).toFixed(3)} clocks`,
    [Command.threshold]: `arrival probability ${(value / 2 ** 24).toFixed(7)}`,
    [Command.seed]: `seed ${hex(value, 8)}`,
    [Command.run]: 'run',
    [Command.end]: 'end after the last word',
    [Command.stop]: 'stop',
  };
  return line.type === Command.word ? describeWord(line.body) : (descriptions[line.type] ?? 'unknown line');
}

function describeFeatures(bits: number): string {
  const { deviceFill, snapshots, tables, coasting } = FEATURE_BITS;
  const others = Object.entries({ tables, coasting }).filter(([, bit]) => bits & bit);
  return [['fill', deviceFill] as const, ['snapshots', snapshots] as const, ...others]
    .map(([name, bit]) => `${name} ${bits & bit ? 'on' : 'off'}`)
    .join(', ');
}

function describeWord(body: string): string {
  const entry = decodeEntry(body);
  if (entry.kind === 'table word') return `table word ${describeMatching(entry.inputs)}`;
  const mark = entry.marked ? '; then a snapshot' : '';
  if (entry.kind === 'play')
    return `play the table for ${entry.slots === 1 ? 'a slot' : `${entry.slots} slots`}${mark}`;
  const { inputs, slots, rotates, cells = [] } = entry;
  const length = slots > 1 ? `, ${rotates ? 'rotated' : 'held'} for ${slots} slots` : '';
  const arrivals = describeCells(cells);
  return `word ${describeMatching(inputs)}${length}${arrivals && `; cells ${arrivals}`}${mark}`;
}

function describeMatching(inputs: readonly number[]): string {
  return (
    inputs.flatMap((input, output) => (input === OPEN ? [] : `${input}>${output}`)).join(' ') || 'all open'
  );
}

function describeCoasting({ coasted }: { coasted?: number }): string {
  return coasted ? `, coasted ${coasted}` : '';
}

function describeCells(cells: readonly number[]): string {
  return cells.flatMap((set, output) => members(set).map((input) => `${input}>${output}`)).join(' ');
}

function describeStatus(status: Status): string {
  const counts = (['slot', 'cycle', 'arrived', 'served', 'dropped', 'waits'] as const).map(
    (name) => `${name} ${status[name]}`,
  );
  const flags = (['running', 'gap', 'refused', 'tripped', 'sending'] as const).filter((name) => status[name]);
  const link = [`digest ${hex(status.digest, 8)}`, `next #${status.nextSeq}`, `fifo ${status.fifoLevel}`];
  return `status: ${[...counts, ...link, ...flags, ...(status.greeted ? [] : ['reset'])].join(', ')}${describeCoasting(status)}`;
}
