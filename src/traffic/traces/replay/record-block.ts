/** A record is two doubles, time and size, and four 32-bit words: source, destination, id and wait. */
export const RECORD_BYTES = 32;

const DIGIT_BITS = 11;
const DIGITS = 1 << DIGIT_BITS;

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

/**
 * Copies `count` records to `sorted` in order of time, and keeps ties as they were, if their times are slots
 * within 2³¹ of each other. Packets that wait at their inputs are far out of order, and this radix sort takes
 * no longer for that.
 */
export function sortBySlot(block: RecordBlock, count: number, sorted: RecordBlock): boolean {
  let [least, most] = [Infinity, -Infinity];
  for (let index = 0; index < count; index++) {
    const time = block.time(index);
    if (!Number.isInteger(time)) return false;
    if (time < least) least = time;
    if (time > most) most = time;
  }
  if (most - least >= 2 ** 31) return false;

  const [keys, ...orders] = [0, 1, 2].map(() => new Int32Array(count));
  for (let index = 0; index < count; index++) {
    keys[index] = block.time(index) - least;
    orders[0][index] = index;
  }
  for (let shift = 0; 2 ** shift <= most - least; shift += DIGIT_BITS) {
    sortByDigit(keys, shift, orders[0], orders[1]);
    orders.reverse();
  }
  const [order] = orders;
  for (let index = 0; index < count; index++) sorted.copy(index, block, order[index]);
  return true;
}

function sortByDigit(keys: Int32Array, shift: number, order: Int32Array, next: Int32Array): void {
  const starts = new Int32Array(DIGITS + 1);
  for (let index = 0; index < keys.length; index++) starts[((keys[index] >> shift) & (DIGITS - 1)) + 1]++;
  for (let digit = 1; digit < DIGITS; digit++) starts[digit] += starts[digit - 1];
  for (let at = 0; at < order.length; at++)
    next[starts[(keys[order[at]] >> shift) & (DIGITS - 1)]++] = order[at];
}
