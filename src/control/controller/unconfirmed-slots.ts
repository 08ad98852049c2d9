import { type CellList, type SlotObserver, SlotRecord } from '../../switch/cells.js';

/** The slots that are planned but not yet confirmed. */
export class UnconfirmedSlots {
  /** The oldest slot held. */
  firstSlot = 0;
  /** From `head` on, each slot's departures, admitted cells and dropped ones, as a count and that many VOQs. */
  entries: Uint16Array | Uint32Array;
  head = 0;
  private readonly Entries: typeof Uint16Array | typeof Uint32Array;
  private tail = 0;
  private readonly record = new SlotRecord();

  /** If the room for `slots` is enough, the array is never replaced, and V8 compiles it in as a constant. */
  constructor(ports = 32, slots = 0) {
    this.Entries = ports < 256 ? Uint16Array : Uint32Array;
    this.entries = new this.Entries(Math.max(2 * slots * (2 * ports + 4), 1 << 12));
  }

  readonly append = ({ departures, admitted, dropped }: SlotRecord): void => {
    const size = 3 + departures.count + admitted.count + dropped.count;
    if (this.tail + size > this.entries.length) this.makeRoom(size);
    this.write(departures);
    this.write(admitted);
    this.write(dropped);
  };

  /** Shows the slots from `firstSlot` up to `end`, and forgets them. */
  readonly release = (end: number, observer: Pick<SlotObserver, 'onSlot'>): void => {
    const { record } = this;
    for (; this.firstSlot < end; this.firstSlot++) {
      record.slot = this.firstSlot;
      this.read(record.departures);
      this.read(record.admitted);
      this.read(record.dropped);
      observer.onSlot(record);
    }
  };

  private write({ voqs, count }: CellList): void {
    const { entries, tail } = this;
    entries[tail] = count;
    for (let k = 0; k < count; k++) entries[tail + 1 + k] = voqs[k];
    this.tail += 1 + count;
  }

  private read(cells: CellList): void {
    const { entries, head } = this;
    const count = entries[head];
    cells.clear();
    cells.reserve(count);
    const { voqs } = cells;
    for (let k = 0; k < count; k++) voqs[k] = entries[head + 1 + k];
    cells.count = count;
    this.head += 1 + count;
  }

  private makeRoom(size: number): void {
    const held = this.entries.subarray(this.head, this.tail);
    if (2 * (held.length + size) > this.entries.length)
      this.entries = new this.Entries(3 * (held.length + size));
    this.entries.set(held);
    this.head = 0;
    this.tail = held.length;
  }
}
