import type { CellRam } from './cell-ram.js';
import { oneHotIndex } from './one-hot-mux.js';

/** Mirrors rtl/frame_sender.v. */
export class FrameSender {
  /** The number of the bit in `ring_q`. */
  source = 0;
  cell = 0;
  place = 0;
  waited = 0;
  reading = false;
  read = false;
  valid = false;
  slow = false;

  constructor(
    private readonly rings: CellRam,
    private readonly cellBeats: number,
    private readonly stallClocks: number,
  ) {}

  get stalled(): boolean {
    return this.waited === this.stallClocks;
  }

  /** `head` is that of the ring of `source`. Returns whether its first beat goes on show. */
  tick(waiting: number, head: number, last: boolean, ready: boolean): boolean {
    const { rings, place, reading, read } = this;
    if (this.valid && !ready) {
      this.slow = true;
      if (!this.stalled) this.waited++;
      return false;
    }
    const between = !reading || (this.valid && last);
    const cell = place === 0 ? head : this.cell;
    this.waited = 0;
    if (!between && read) rings.show();
    if (reading) rings.read(cell, place);
    if (between) this.turn(waiting);
    else {
      this.cell = cell;
      this.place = (place + 1) & (this.cellBeats - 1);
      this.valid = read;
      this.read = true;
    }
    return !between && read && place === 1;
  }

  reset(): void {
    this.turn(0);
    this.source = this.waited = 0;
  }

  private turn(waiting: number): void {
    const candidates = waiting & (-2 << this.source) || waiting;
    this.reading = waiting !== 0;
    if (this.reading) this.source = oneHotIndex(candidates & -candidates);
    else this.slow = false;
    this.place = 0;
    this.read = this.valid = false;
  }
}
