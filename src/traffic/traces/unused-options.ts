import { flagOf } from '../../support/format.js';
import type { TraceOptions } from './options.js';
import type { TraceSummary } from './summary.js';

const CAPTURES = ['pcap', 'pcapng'];
const TIMED_TEXT = ['packet-csv', 'flow-csv', 'coflow', 'sincronia', 'ns3', 'ns3-rdma', 'htsim', 'opera'];
const RECORDED = [...CAPTURES, ...TIMED_TEXT, 'slot-csv'];

/** The options that only some formats use. */
const USED_BY: Partial<Record<keyof TraceOptions, string[]>> = {
  traceFormat: [...TIMED_TEXT, 'slot-csv', 'cdf', 'matrix', 'matrix-series'],
  lineRate: [...CAPTURES, ...TIMED_TEXT, 'cdf'],
  from: RECORDED,
  until: RECORDED,
  timeUnit: TIMED_TEXT,
  hostMap: [...RECORDED, 'matrix', 'matrix-series'],
  assign: [...CAPTURES, ...TIMED_TEXT, 'matrix', 'matrix-series'],
  addresses: [...CAPTURES, 'packet-csv', 'flow-csv'],
  sizeUnit: [...TIMED_TEXT, 'cdf'],
  flowBytes: ['htsim'],
  matrixSlots: ['matrix-series'],
  maxPacketBytes: CAPTURES,
};

/** The flags that were given but do nothing for this format. */
export function unusedFlags(options: TraceOptions, { format, columns }: TraceSummary): string[] {
  const unused = Object.entries(USED_BY)
    .filter(
      ([option, formats]) => options[option as keyof TraceOptions] !== undefined && !formats.includes(format),
    )
    .map(([option]) => flagOf(option));
  return options.columns !== undefined && !columns ? [...unused, '--columns'] : unused;
}
