import {
  SNAPSHOT_MODULUS,
  type SnapshotColumn,
  type SnapshotCounts,
  type Status,
  unwrap,
} from './reports.js';

/** A device between two slots. */
export interface Snapshot extends Omit<SnapshotCounts, 'kind' | 'snapshot'> {
  /** Indexed by `input * ports + output`. */
  lengths: Int32Array;
  /** While tables are on: the cells that arrived at each VOQ since the snapshot before, dropped or not. */
  arrivals?: Int32Array;
}

/** Line 0 of a snapshot has its counts, and line j + 1 the VOQs of output j. */
type Lines = [SnapshotCounts?, ...(SnapshotColumn | undefined)[]];

/** Puts snapshots together from lines that may be lost, or come twice. */
export class SnapshotReader {
  /** The number of the oldest snapshot that is not whole, and the lines of it and of later ones. */
  private first = 0;
  private readonly partial: Lines[] = [];

  constructor(private readonly ports: number) {}

  get firstMissing(): { snapshot: number; line: number } {
    let line = 0;
    while (this.partial[0]?.[line]) line++;
    return { snapshot: this.first, line };
  }

  /** Keeps a line of one of the next `expected` snapshots. True if an earlier line is missing. */
  add(report: SnapshotCounts | SnapshotColumn, expected: number): boolean {
    const ahead = (report.snapshot - this.first) & (SNAPSHOT_MODULUS - 1);
    if (ahead >= expected) return false;
    const line = report.kind === 'snapshot counts' ? 0 : report.output + 1;
    this.partial[ahead] ??= [];
    this.partial[ahead][line] ??= report;
    return ahead > 0 || line > this.firstMissing.line;
  }

  /** Hands over the snapshots that are next and whole. Their counts carry on past 2^32 as a recent status's do. */
  takeWhole(recent?: Status): Snapshot[] {
    const whole: Snapshot[] = [];
    while (this.firstMissing.line > this.ports) {
      whole.push(this.assemble(this.partial.shift() as Lines, recent));
      this.first = (this.first + 1) % SNAPSHOT_MODULUS;
    }
    return whole;
  }

  private assemble([counts, ...columns]: Lines, recent?: Status): Snapshot {
    const { slot, arrived, served, dropped, queueSum, coasted } = counts as SnapshotCounts;
    const lengths = byVoq(columns.map((column) => column?.lengths ?? []));
    const snapshot: Snapshot = { slot, arrived, served, dropped, queueSum, lengths };
    if (columns[0]?.arrivals) snapshot.arrivals = byVoq(columns.map((column) => column?.arrivals ?? []));
    if (coasted !== undefined) snapshot.coasted = unwrap(coasted, recent?.coasted ?? 0);
    for (const name of ['slot', 'arrived', 'served', 'dropped'] as const) {
      snapshot[name] = unwrap(snapshot[name], recent?.[name] ?? 0);
    }
    return snapshot;
  }
}

function byVoq(columns: number[][]): Int32Array {
  const ports = columns.length;
  const values = new Int32Array(ports * ports);
  for (let output = 0; output < ports; output++) {
    for (let input = 0; input < ports; input++) values[input * ports + output] = columns[output][input];
  }
  return values;
}
