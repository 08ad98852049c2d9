import type { FrameSender } from './frame-sender.js';
import { oneHotIndex, withBit } from './one-hot-mux.js';

/** Mirrors rtl/frame_joiner.v, which describes the three pointers. One-bit registers hold a bit for each input. */
export class FrameJoiner {
  readonly read: Int32Array;
  readonly whole: Int32Array;
  readonly write: Int32Array;
  from = 0;
  dropping = 0;
  cell = 0;

  /** A wire, kept up as the pointers move. */
  waiting = 0;

  constructor(
    ports: number,
    private readonly ringCells: number,
    private readonly sender: FrameSender,
  ) {
    this.read = new Int32Array(ports);
    this.whole = new Int32Array(ports);
    this.write = new Int32Array(ports);
  }

  get kept(): number {
    return this.from & ~this.dropping;
  }

  /** `room_o` for one cell, and `spare_o` for two. */
  hasRoom(input: number, cells: number): boolean {
    return this.sender.stalled || this.free(input) >= cells;
  }

  head(input: number): number {
    return input * this.ringCells + this.read[input];
  }

  // What may happen in a clock, in the order in which to call it.

  setAside(input: number): void {
    const refuses = ((this.dropping >> input) & 1) === 1 || this.free(input) === 0;
    this.from |= 1 << input;
    this.cell = input * this.ringCells + this.write[input];
    this.dropping = withBit(this.dropping, input, refuses);
    this.write[input] = refuses ? this.whole[input] : (this.write[input] + 1) % this.ringCells;
  }

  /** Returns whether a frame was dropped. `last` tells whether the cell of `from` ends its frame. */
  commit(last: boolean): boolean {
    const { from, dropping } = this;
    const input = oneHotIndex(from);
    this.from = 0;
    if (from === 0 || !last) return false;
    this.dropping &= ~from;
    this.whole[input] = this.write[input];
    this.settle(input);
    return (dropping & from) !== 0;
  }

  take(input: number): void {
    this.read[input] = (this.read[input] + 1) % this.ringCells;
    this.settle(input);
  }

  reset(): void {
    for (const pointers of [this.read, this.whole, this.write]) pointers.fill(0);
    this.from = this.dropping = this.waiting = 0;
  }

  private free(input: number): number {
    return (this.read[input] - this.write[input] - 1 + this.ringCells) % this.ringCells;
  }

  private settle(input: number): void {
    this.waiting = withBit(this.waiting, input, this.whole[input] !== this.read[input]);
  }
}
