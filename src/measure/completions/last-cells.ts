import { LAST_CELL, NEXT, NO_TRANSFER, type Transfer, type TransferPool } from './transfer-pool.js';

/**
 * Finds the departures that end a transfer, without tagging any cell. A VOQ is first in, first out,
 * so the k-th cell that it admits is the k-th to leave. Counts wrap at 32 bits, which no queue reaches.
 */
export class LastCells {
  private readonly admitted: Int32Array;
  /** For each VOQ, the count of departures at which its first marked transfer ends, and how far off that is. */
  private readonly nextEnd: Int32Array;
  private readonly untilEnd: Int32Array;
  /** The first, the last and the last but one in its list of marked transfers. */
  private readonly first: Int32Array;
  private readonly last: Int32Array;
  private readonly beforeLast: Int32Array;

  constructor(
    voqs: number,
    private readonly pool: TransferPool,
  ) {
    this.admitted = new Int32Array(voqs);
    this.nextEnd = new Int32Array(voqs);
    this.untilEnd = new Int32Array(voqs);
    this.first = new Int32Array(voqs).fill(NO_TRANSFER);
    this.last = new Int32Array(voqs);
    this.beforeLast = new Int32Array(voqs);
  }

  admit(voq: number, cells: number): void {
    this.admitted[voq] += cells;
  }

  /** Marks the cell just admitted as the last of `transfer`. */
  mark(voq: number, transfer: Transfer): void {
    const { fields } = this.pool;
    fields[transfer + LAST_CELL] = this.admitted[voq];
    if (this.first[voq] === NO_TRANSFER) this.lead(voq, transfer);
    else fields[this.last[voq] + NEXT] = transfer;
    this.beforeLast[voq] = this.last[voq];
    this.last[voq] = transfer;
  }

  /** Takes back the latest mark. */
  unmark(voq: number): void {
    if (this.first[voq] === this.last[voq]) this.lead(voq, NO_TRANSFER);
    else this.pool.fields[this.beforeLast[voq] + NEXT] = NO_TRANSFER;
    this.last[voq] = this.beforeLast[voq];
  }

  /** True if this departure ends a transfer, which `shift` then gives. */
  depart(voq: number): boolean {
    return --this.untilEnd[voq] === 0 && this.first[voq] !== NO_TRANSFER;
  }

  shift(voq: number): Transfer {
    const transfer = this.first[voq];
    this.lead(voq, this.pool.fields[transfer + NEXT] | 0);
    return transfer;
  }

  private lead(voq: number, transfer: Transfer): void {
    this.first[voq] = transfer;
    if (transfer === NO_TRANSFER) return;
    const end = this.pool.fields[transfer + LAST_CELL];
    this.untilEnd[voq] += end - this.nextEnd[voq];
    this.nextEnd[voq] = end;
  }
}
