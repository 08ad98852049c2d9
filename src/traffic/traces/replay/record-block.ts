/** A record is two doubles, time and size, and four 32-bit words: source, destination, id and wait. */
export const RECORD_BYTES = 32;

/** Records packed in one piece of memory, which goes to disk and back as it is. */
export class RecordBlock {
  readonly bytes: Uint8Array;
  private readonly doubles: Float64Array;
  private readonly words: Int32Array;

  constructor(readonly capacity: number) {
    this.bytes = new Uint8Array(capacity * RECORD_BYTES);
    this.doubles = new Float64Array(this.bytes.buffer);
    this.words = new Int32Array(this.bytes.buffer);
  }

  set(
    index: number,
    time: number,
    size: number,
    source: number,
    destination: number,
    id: number,
    wait: number,
  ): void {
    const { doubles, words } = this;
    doubles[4 * index] = time;
    doubles[4 * index + 1] = size;
    words[8 * index + 4] = source;
    words[8 * index + 5] = destination;
    words[8 * index + 6] = id;
    words[8 * index + 7] = wait;
  }

  time(index: number): number {
    return this.doubles[4 * index];
  }

  size(index: number): number {
    return this.doubles[4 * index + 1];
  }

  source(index: number): number {
    return this.words[8 * index + 4];
  }

  destination(index: number): number {
    return this.words[8 * index + 5];
  }

  id(index: number): number {
    return this.words[8 * index + 6] >>> 0;
  }

  wait(index: number): number {
    return this.words[8 * index + 7];
  }

  /**
   * Puts the records from `start` up to `end` in order of time, and keeps ties as they were.
   * This merge sort moves only records that are out of place, so a nearly sorted capture costs about one pass.
   */
  sort(start: number, end: number, spare: RecordBlock): void {
    if (end - start < 2) return;
    const middle = (start + end) >> 1;
    this.sort(start, middle, spare);
    this.sort(middle, end, spare);
    let to = middle;
    while (to > start && this.time(to - 1) > this.time(middle)) spare.copy(--to, this, to);
    for (let left = to, right = middle; left < middle; to++) {
      if (right < end && this.time(right) < spare.time(left)) this.copy(to, this, right++);
      else this.copy(to, spare, left++);
    }
  }

  copy(to: number, block: RecordBlock, from: number): void {
    this.set(
      to,
      block.time(from),
      block.size(from),
      block.source(from),
      block.destination(from),
      block.id(from),
      block.wait(from),
    );
  }
}
