import { SNAPSHOT_PAGES } from '../parameters.js';
import type { Counters } from './counters.js';

const ROWS = 8;

/** Mirrors rtl/snapshot_store.v, with its block RAM. */
export class SnapshotStore {
  taken = 0;
  livePage = 0;
  queued = 0;
  /** The low word first. */
  readonly sum = new Int32Array(2);
  copied = 0;
  readonly pages = new Int32Array(SNAPSHOT_PAGES * ROWS);
  count = 0;

  constructor(
    private readonly queueBits: number,
    private readonly counters: Counters,
    /** Copied for each snapshot. */
    readonly counts: number,
  ) {}

  get writePage(): number {
    return this.taken & (SNAPSHOT_PAGES - 1);
  }

  get copying(): boolean {
    return this.copied !== this.counts;
  }

  read(page: number, row: number): void {
    this.count = this.pages[page * ROWS + (row % ROWS)];
  }

  copy(): void {
    const { slot, arrived, served, dropped, coasted } = this.counters;
    const counts = [slot, arrived, served, dropped, this.sum[1], this.sum[0], coasted];
    this.pages[this.livePage * ROWS + this.copied] = counts[this.copied];
    this.copied++;
  }

  strobe(): void {
    const { arrived, served, dropped } = this.counters;
    this.queued = (arrived - served - dropped) & ((1 << this.queueBits) - 1);
  }

  tally(freeze: boolean): void {
    const { sum } = this;
    sum[0] += this.queued;
    if (sum[0] >>> 0 < this.queued) sum[1]++;
    this.livePage = this.writePage;
    if (!freeze) return;
    this.taken = (this.taken + 1) & 0xffff;
    this.copied = 0;
  }

  reset(): void {
    this.taken = this.livePage = 0;
    this.sum.fill(0);
    this.copied = this.counts;
  }
}
