import { counted, flagOf, formatNumber } from '../support/format.js';
import { shellWord } from '../support/shell-word.js';
import type { Conversion } from '../traffic/traces/convert.js';
import type { TraceInfo } from '../traffic/traces/info.js';
import type { TraceFormat, TraceOptions } from '../traffic/traces/options.js';
import { describeSkipped } from '../traffic/traces/summary.js';
import { formatDuration, formatRate, printable } from '../traffic/traces/wording.js';
import { table } from './output.js';

const FORMATS: Record<TraceFormat, [title: string, record: string, records?: string]> = {
  pcap: ['pcap', 'packet'],
  pcapng: ['pcapng', 'packet'],
  'slot-csv': ['slot trace', 'cell'],
  'packet-csv': ['packet CSV', 'packet'],
  'flow-csv': ['flow CSV', 'flow'],
  coflow: ['coflow benchmark', 'flow'],
  sincronia: ['Sincronia coflows', 'flow'],
  'ns3-rdma': ['ns3-rdma flow file', 'flow'],
  ns3: ['ns-3 flow file', 'flow'],
  htsim: ['htsim connection matrix', 'flow'],
  opera: ['opera-sim flow file', 'flow'],
  cdf: ['flow-size CDF', 'point'],
  matrix: ['traffic matrix', 'matrix'],
  'matrix-series': ['series of traffic matrices', 'matrix', 'matrices'],
};
const MAPPINGS = {
  hash: 'by hash',
  balanced: 'balanced by their bytes',
  number: 'by their own numbers',
  map: 'by the host map',
};
const SHADES = '·░▒▓█';

/** `given` are the options that the trace was read with. */
export function describeInfo(info: TraceInfo, given: TraceOptions): string {
  const facts = table(factsOf(info), 'left');
  const { suggestedOptions } = info;
  const command = suggestedOptions
    ? [`To replay it:\n${simulateCommand({ ...given, ...suggestedOptions })}`]
    : [];
  if (info.cells === 0) return [facts, ...command].join('\n\n');
  const verdicts = [
    [
      'Admissible',
      `${info.admissible ? 'yes' : 'no'}: the busiest port carries ${info.busiestLoad.toFixed(3)}`,
    ],
    [
      'Uniform',
      info.unevenness
        ? `not enough for stz: ${info.unevenness}`
        : 'enough for stz: no VOQ is far over its round-robin share',
    ],
  ];
  return [facts, describePorts(info), table(verdicts, 'left'), ...command].join('\n\n');
}

export function describeConversion({ written, ports }: Conversion): string {
  const cells = `${counted(written.cells, 'cell')} in ${counted(written.slots, 'slot')} on ${ports} ports`;
  return `Wrote ${cells} to ${written.path === '-' ? 'standard output' : printable(written.path)}`;
}

function simulateCommand({ trace = '-', ...options }: TraceOptions): string {
  const flags = Object.entries(options).map(
    ([name, value]) => ` ${flagOf(name)} ${shellWord(printable(`${value}`))}`,
  );
  // A password has no place in output that may be logged.
  const file = /^https?:\/\/[^/]*@/i.test(trace) ? 'URL' : shellWord(printable(trace));
  return `xbarctl simulate --trace ${file}${flags.join('')}`;
}

function factsOf(info: TraceInfo): string[][] {
  const { bytes, hosts, durationSeconds, cells, slots, lineRate, meanFlowBytes, skipped, columns } = info;
  const [title, record, records] = FORMATS[info.format];
  const span = slots === null ? 'without end' : `over ${counted(slots, 'slot')}`;
  const facts = {
    Format: title,
    Columns: columns !== undefined && describeColumns(columns),
    Records: counted(info.records, record, records) + (bytes === null ? '' : `, ${counted(bytes, 'byte')}`),
    Skipped: skipped > 0 ? describeSkipped(info.skippedByReason) : bytes !== null && 'none',
    Duration: durationSeconds !== null && formatDuration(durationSeconds),
    'Mean flow': meanFlowBytes !== undefined && counted(meanFlowBytes, 'byte'),
    Hosts:
      hosts !== null &&
      hosts > 0 &&
      `${formatNumber(hosts)}, on ${info.ports} ports ${MAPPINGS[info.hostMapping]}`,
    Cells: `${cells === null ? 'drawn at random' : `${formatNumber(cells)} of ${counted(info.cellBytes, 'byte')}`}, ${span}`,
    Pace: lineRate !== null && `as on ports of ${formatRate(lineRate)}`,
  };
  return Object.entries(facts).filter((fact): fact is [string, string] => fact[1] !== false);
}

function describeColumns(columns: Record<string, string[]>): string {
  return Object.entries(columns)
    .map(([key, titles]) => `${key}=${titles.map(printable).join(' or ')}`)
    .join(', ');
}

/** A row for each port, or group of ports: its loads, and its row of the heat map. */
function describePorts({ heatMap, ports, inputLoads, outputLoads }: TraceInfo): string {
  const { portsPerEntry, rates } = heatMap;
  const hottest = Math.max(...rates.flat());
  const shade = (rate: number): string =>
    rate === 0 ? '  ' : SHADES[Math.round((rate / hottest) * (SHADES.length - 1))].repeat(2);
  const rows = rates.map((row, entry) => {
    const first = entry * portsPerEntry;
    const end = Math.min(ports, first + portsPerEntry);
    const busiest = (loads: number[]): string => Math.max(...loads.slice(first, end)).toFixed(3);
    const name = end - first > 1 ? `${first}-${end - 1}` : `${first}`;
    return [name, busiest(inputLoads), busiest(outputLoads), `│${row.map(shade).join('')}│`];
  });
  const loads = portsPerEntry > 1 ? ['Ports', 'Most in', 'Most out'] : ['Port', 'Load in', 'Load out'];
  return table([[...loads, `To each output (█ is ${hottest.toPrecision(2)} cells a slot)`], ...rows], 'left');
}
