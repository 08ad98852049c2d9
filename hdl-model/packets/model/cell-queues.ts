import { bitCount } from '../../model/bit-count.js';
import { clog2 } from '../../parameters.js';
import type { FrameCutter } from './frame-cutter.js';
import { oneHotIndex } from './one-hot-mux.js';

/** Mirrors rtl/cell_queues.v, with its block RAM. */
export class CellQueues {
  readonly head: Int32Array;
  readonly tail: Int32Array;
  todo = 0;
  crowded = 0;
  // The entry that is being written.
  write = false;
  address = 0;
  copies = 0;
  last = false;
  readonly rings: Int32Array;
  // {last, copies, cell}: what the RAM last read, and the register behind it.
  entryRead = 0;
  entry = 0;

  private readonly cellBits: number;
  private readonly portBits: number;
  private readonly wrap: number;

  constructor(
    ports: number,
    private readonly cells: number,
  ) {
    this.head = new Int32Array(ports);
    this.tail = new Int32Array(ports);
    this.cellBits = clog2(cells);
    this.portBits = clog2(ports);
    this.rings = new Int32Array(cells << this.portBits);
    this.wrap = 2 * cells - 1;
  }

  /** The destination that the cell visits in this clock, as a bit. */
  get visited(): number {
    return this.todo & -this.todo;
  }

  /** Those that it visits after this clock. */
  get later(): number {
    return this.todo & (this.todo - 1);
  }

  get sentCell(): number {
    return this.entry & (this.cells - 1);
  }

  get sentCopies(): number {
    return (this.entry >> this.cellBits) & ((1 << this.portBits) - 1);
  }

  get sentLast(): boolean {
    return this.entry >> (this.cellBits + this.portBits) === 1;
  }

  length(output: number): number {
    return (this.tail[output] - this.head[output]) & this.wrap;
  }

  /** The VOQs that are longer than `limit`. */
  longerThan(limit: number): number {
    let longer = 0;
    if (limit === this.wrap) return longer;
    for (let output = 0; output < this.head.length; output++)
      longer |= +(this.length(output) > limit) << output;
    return longer;
  }

  /** A clock, but for `crowded` and a newly cut cell. `cutter` is as the last clock left it. */
  tick(send: number, cell: number, cutter: FrameCutter): void {
    const { cellBits, portBits, visited } = this;
    this.entry = this.entryRead;
    if (send !== 0) {
      const output = oneHotIndex(send);
      this.entryRead = this.rings[this.addressOf(output, this.head[output])];
      this.head[output] = (this.head[output] + 1) & this.wrap;
    }
    if (this.write) this.rings[this.address] = (((+this.last << portBits) | this.copies) << cellBits) | cell;
    this.write = (visited & cutter.admitted) !== 0;
    if (visited === 0) return;

    const output = oneHotIndex(visited);
    const place = this.tail[output] + cutter.number;
    this.address = this.addressOf(output, place);
    this.copies = bitCount(cutter.admitted) - 1;
    this.last = cutter.last;
    if (this.write && this.last) this.tail[output] = (place + 1) & this.wrap;
    this.todo = this.later;
  }

  reset(): void {
    this.head.fill(0);
    this.tail.fill(0);
    this.todo = 0;
  }

  private addressOf(output: number, place: number): number {
    return (output << this.cellBits) | (place & (this.cells - 1));
  }
}
