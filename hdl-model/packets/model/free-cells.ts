/** Mirrors rtl/free_cells.v, with its block RAMs. */
export class FreeCells {
  put = 0;
  take = 0;
  kept = 0;
  limit = 0;
  filling = false;
  readonly numbers: Int32Array;
  readonly sends: Int32Array;
  // What each RAM last read, and the register behind it.
  numberRead = 0;
  cell = 0;
  sendsRead = 0;
  earlierSends = 0;

  private readonly wrap: number;

  constructor(
    private readonly cells: number,
    private readonly reserve: number,
  ) {
    this.numbers = new Int32Array(cells);
    this.sends = new Int32Array(cells);
    this.wrap = 2 * cells - 1;
  }

  get any(): boolean {
    return this.take !== this.put;
  }

  /** The taking side of a clock, which comes first. */
  tickTake(show: boolean, take: boolean, keep: boolean, undo: boolean): void {
    const free = (this.put - this.take) & this.wrap;
    this.limit = this.reserve <= this.cells && free >= this.reserve ? this.wrap : free;
    this.cell = this.numberRead;
    if (show) this.numberRead = this.numbers[this.take & (this.cells - 1)];
    if (keep) this.kept = this.take;
    if (take) this.take = (this.take + 1) & this.wrap;
    if (undo) this.take = this.kept;
  }

  tickPut(sending: boolean, sent: boolean, sentCell: number, copies: number): void {
    const { filling, earlierSends, cells } = this;
    const place = this.put & (cells - 1);
    const put = filling || (sent && earlierSends === copies);
    const cell = filling ? place : sentCell;
    this.earlierSends = this.sendsRead;
    if (sending) this.sendsRead = this.sends[sentCell];
    if (filling || sent) this.sends[cell] = put ? 0 : earlierSends + 1;
    if (place === cells - 1) this.filling = false;
    if (!put) return;
    this.numbers[place] = cell;
    this.put = (this.put + 1) & this.wrap;
  }

  reset(): void {
    this.put = this.take = this.kept = 0;
    this.filling = true;
  }
}
