import type { CellList } from '../../switch/cells.js';
import { FifoBank } from '../../switch/fifo-bank.js';
import type { VoqMatrix } from '../../switch/queues.js';

/**
 * How long the cell at the head of each VOQ has waited. It is not told of departures: a VOQ that is
 * shorter than the arrivals on record has lost its oldest cells.
 */
export class HeadAges {
  /** Arrival slots modulo 2³², of the head cells and of those behind them. */
  private readonly heads: Int32Array;
  private readonly behind: FifoBank;
  private readonly recorded: Int32Array;
  private lengths?: Int32Array;
  private now = 0;

  constructor(ports: number) {
    this.heads = new Int32Array(ports * ports);
    this.behind = new FifoBank(ports * ports);
    this.recorded = new Int32Array(ports * ports);
  }

  /** Sets the slot that ages are counted to. */
  look(slot: number, { lengths }: VoqMatrix): void {
    this.now = slot | 0;
    this.lengths = lengths;
  }

  /** The delay that the head cell has if it leaves now, which is at least 1; or 0 for an empty VOQ. */
  of(voq: number): number {
    const length = this.lengths?.[voq] ?? 0;
    if (length === 0) return 0;
    if (this.recorded[voq] > length) this.keepNewest(voq, length);
    return (this.now - this.heads[voq]) >>> 0;
  }

  arrived(slot: number, { voqs, count }: CellList): void {
    const { heads, behind, recorded, lengths } = this;
    for (let k = 0; k < count; k++) {
      const voq = voqs[k];
      if (lengths && recorded[voq] >= lengths[voq]) this.keepNewest(voq, lengths[voq] - 1);
      if (recorded[voq]++ === 0) heads[voq] = slot;
      else behind.push(voq, slot | 0);
    }
  }

  private keepNewest(voq: number, cells: number): void {
    const { heads, behind, recorded } = this;
    while (recorded[voq] > cells) if (--recorded[voq] > 0) heads[voq] = behind.shift(voq);
  }
}
