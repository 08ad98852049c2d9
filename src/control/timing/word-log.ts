/** The words of a run, as far as the wire cares: when each is due, and how long it is. */
export class WordLog {
  count = 0;
  /** The most bytes that a snapshot had. */
  snapshotBytes = 0;
  /** The most words that a table had. Each is logged as a word of no slots. */
  longestTable = 0;
  /** Each word's first slot, and last the run's end. */
  starts: Float64Array;
  bytes: Uint16Array;

  /** Growing in mid-run would be taken for a stall of the host's, so give the words that are expected. */
  constructor(expected: number) {
    this.starts = new Float64Array(expected + 2);
    this.bytes = new Uint16Array(expected + 2);
  }

  get slots(): number {
    return this.starts[this.count];
  }

  add(slots: number, bytes: number): void {
    if (this.count + 1 === this.starts.length) this.grow();
    this.bytes[this.count] = bytes;
    this.starts[this.count + 1] = this.starts[this.count] + slots;
    this.count++;
  }

  /** Makes the last word last one more slot, which its first repeat pays for with two characters. */
  lengthenLast(): void {
    const { starts, count } = this;
    if (++starts[count] - starts[count - 1] === 2) this.bytes[count - 1] += 2;
  }

  /** The first word that starts at or after `slot`. */
  indexAt(slot: number): number {
    const index = this.starts.subarray(0, this.count).findIndex((start) => start >= slot);
    return index < 0 ? this.count : index;
  }

  private grow(): void {
    const { starts, bytes } = this;
    this.starts = new Float64Array(2 * starts.length);
    this.bytes = new Uint16Array(2 * bytes.length);
    this.starts.set(starts);
    this.bytes.set(bytes);
  }
}
