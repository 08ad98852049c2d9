import { formatNumber } from '../../support/format.js';
import type { TraceFormat } from './options.js';

const SKIP_REASONS = {
  noAddresses: 'without a source and a destination',
  unknownLinkType: 'of a link type that is not decoded',
  linkLocal: 'for the link alone, such as PAUSE, LACP or LLDP, which no bridge forwards',
  noSize: 'without a size',
  unmappedHost: 'with a host that --host-map leaves out',
  neverTriggered: 'whose trigger never fires',
  outsideWindow: 'outside --from and --until',
};
export type SkipReason = keyof typeof SKIP_REASONS;

/** What a trace holds and how it is played, as plain JSON. A figure that a format does not have is null. */
export interface TraceSummary {
  format: TraceFormat;
  /** Packets, flows, cells, points of a CDF or matrices: all that the file holds, skipped or not. */
  records: number;
  /** The wire bytes of those records. */
  bytes: number | null;
  skipped: number;
  skippedBytes: number;
  skippedByReason: Partial<Record<SkipReason, number>>;
  hosts: number | null;
  /** From the earliest record to the latest. */
  durationSeconds: number | null;
  /** Records stamped earlier than the one before them. They are played in order of time. */
  backwardSteps: number;
  ports: number;
  /** How hosts got their ports. */
  hostMapping: 'hash' | 'balanced' | 'number' | 'map';
  cellBytes: number;
  /** Null for a generator, whose cells are drawn as it plays. */
  cells: number | null;
  /** Cells of a slot trace that enter late, because their VOQ had already taken one in that slot. */
  deferredCells: number;
  /** Slots up to the last arrival, or null for endless traffic. */
  slots: number | null;
  /** Bits a second on a port, as given or as the scaling to a load implies. */
  lineRate: number | null;
  /** Cells a slot on the busiest input or output. */
  busiestLoad: number;
  /** Only for a table: by the keys of `--columns`, the titles that were read. Further ones stand in for an empty host. */
  columns?: Record<string, string[]>;
  /** Only for a flow-size CDF. */
  meanFlowBytes?: number;
}

/** Such as "3 without a size, 1 outside --from and --until". */
export function describeSkipped(skipped: TraceSummary['skippedByReason']): string {
  return Object.entries(skipped)
    .map(([reason, count]) => `${formatNumber(count)} ${SKIP_REASONS[reason as SkipReason]}`)
    .join(', ');
}

/** The summary of a generator, which has no packets to count. */
export function generatorSummary(
  format: TraceFormat,
  records: number,
  ports: number,
  cellBytes: number,
): TraceSummary {
  return {
    format,
    records,
    bytes: null,
    skipped: 0,
    skippedBytes: 0,
    skippedByReason: {},
    hosts: null,
    durationSeconds: null,
    backwardSteps: 0,
    ports,
    hostMapping: 'number',
    cellBytes,
    cells: null,
    deferredCells: 0,
    slots: null,
    lineRate: null,
    busiestLoad: 0,
  };
}
