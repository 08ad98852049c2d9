import type { SlotObserver, SlotRecord } from '../../switch/cells.js';

/**
 * The idle stretches of a trace that a device was spared. The device counts only the slots that it ran,
 * so this stands before the statistics and puts the stretches back.
 */
export class IdleGaps {
  /** Slots left out so far. */
  skipped = 0;
  private restored = 0;
  private readonly pending: { first: number; count: number }[] = [];

  constructor(private readonly statistics: SlotObserver) {}

  add(first: number, count: number): void {
    this.pending.push({ first, count });
    this.skipped += count;
  }

  onSlot(record: SlotRecord): void {
    this.restoreBefore(record.slot);
    record.slot += this.restored;
    this.statistics.onSlot(record);
  }

  /** Tells the statistics of a stretch that comes just before the device's slot of this number. */
  restoreBefore(deviceSlot: number): void {
    const { pending } = this;
    if (pending.length === 0 || pending[0].first !== deviceSlot + this.restored) return;
    const [{ first, count }] = pending.splice(0, 1);
    this.statistics.onIdle(first, count);
    this.restored += count;
  }
}
