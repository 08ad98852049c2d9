const FIRST_SLOTS = 1 << 10;
/** Half may be used, so counts are exact up to about a million, in 16 MB. */
const MOST_SLOTS = 1 << 21;

/**
 * Counts distinct 64-bit hashes in bounded memory. Each time the table fills it keeps half of the hashes,
 * those with one more leading zero, and the count becomes an estimate (Wegman's adaptive sampling).
 */
export class DistinctCount {
  /** Open addressing over pairs of words. The low word is stored odd, so that 0 marks a free slot. */
  private table = new Int32Array(2 * FIRST_SLOTS);
  private size = 0;
  private leadingZeros = 0;

  get count(): number {
    return this.size * 2 ** this.leadingZeros;
  }

  get exact(): boolean {
    return this.leadingZeros === 0;
  }

  add(high: number, low: number): void {
    if (Math.clz32(high) < this.leadingZeros) return;
    const { table } = this;
    const mask = table.length - 2;
    let at = low & mask;
    for (; table[at] !== 0; at = (at + 2) & mask) {
      if (table[at] === (low | 1) && table[at + 1] === high) return;
    }
    table[at] = low | 1;
    table[at + 1] = high;
    if (++this.size > table.length / 4) this.rebuild();
  }

  private rebuild(): void {
    const old = this.table;
    const full = old.length === 2 * MOST_SLOTS;
    if (full) this.leadingZeros++;
    this.table = new Int32Array(full ? old.length : 2 * old.length);
    this.size = 0;
    for (let at = 0; at < old.length; at += 2) if (old[at] !== 0) this.add(old[at + 1], old[at]);
  }
}
