import type { CellQueues } from './cell-queues.js';
import type { FrameJoiner } from './frame-joiner.js';
import { oneHotIndex, withBit } from './one-hot-mux.js';

/** Mirrors rtl/cell_announcer.v. One-bit registers hold a bit for each output. */
export class CellAnnouncer {
  readonly told: Int32Array;
  announce = 0;
  served = 0;
  send = 0;

  // Wires.
  private untold = 0;
  private nextAnnounce = 0;
  private nextServed = 0;
  private nextSend = 0;

  constructor(
    private readonly port: number,
    private readonly queues: CellQueues,
    private readonly joiners: readonly FrameJoiner[],
  ) {
    this.told = new Int32Array(joiners.length);
  }

  /** While no output is slow, only the device or a new frame can change anything. */
  get quiet(): boolean {
    return (this.served | this.nextServed) === 0 && this.announce === this.untold;
  }

  // What may happen in a clock, in the order in which to call it.

  /** The device serves this VOQ. Returns whether it holds a cell that the device knows of. */
  strobe(output: number, ready: boolean): boolean {
    if (this.told[output] === 0) return false;
    this.nextServed = 1 << output;
    this.nextSend = ready && this.joiners[output].hasRoom(this.port, 1) ? this.nextServed : 0;
    return true;
  }

  /** Comes before the outputs' tick. */
  look(slow: number): void {
    this.nextAnnounce = this.untold;
    for (let rest = this.untold & slow; rest !== 0; rest &= rest - 1) {
      const output = oneHotIndex(rest & -rest);
      const cells = this.told[output] + 1;
      if (cells > 2 || !this.joiners[output].hasRoom(this.port, cells)) this.nextAnnounce ^= 1 << output;
    }
  }

  /** Comes after the queues' tick. `taken` has a bit for the output whose arrivals the device takes, if any. */
  tick(taken: number, restart: boolean): void {
    if (this.served !== 0) this.count(oneHotIndex(this.served), -1);
    if ((this.announce & taken) !== 0) this.count(oneHotIndex(taken), 1);
    if (restart) this.forget();
    this.announce = this.nextAnnounce;
    this.served = restart ? 0 : this.nextServed;
    this.send = restart ? 0 : this.nextSend;
    this.nextServed = this.nextSend = 0;
  }

  /** To be called when a VOQ's length has changed. */
  settle(output: number): void {
    this.untold = withBit(this.untold, output, this.told[output] !== this.queues.length(output));
  }

  reset(): void {
    this.forget();
    this.announce = this.served = this.send = 0;
  }

  private count(output: number, cells: number): void {
    this.told[output] += cells;
    this.settle(output);
  }

  private forget(): void {
    for (const [output, told] of this.told.entries()) this.count(output, -told);
  }
}
