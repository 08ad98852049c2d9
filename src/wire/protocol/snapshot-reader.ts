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
    const { ports } = this;
    const { slot, arrived, served, dropped, queueSum } = counts as SnapshotCounts;
    const lengths = new Int32Array(ports * ports);
    for (const { output, lengths: column } of columns as SnapshotColumn[]) {
      for (let input = 0; input < ports; input++) lengths[input * ports + output] = column[input];
    }
    const snapshot = { slot, arrived, served, dropped, queueSum, lengths };
    for (const name of ['slot', 'arrived', 'served', 'dropped'] as const) {
      snapshot[name] = unwrap(snapshot[name], recent?.[name] ?? 0);
    }
    return snapshot;
  }
}
