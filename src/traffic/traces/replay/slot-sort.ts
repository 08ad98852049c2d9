import type { RecordBlock } from './record-block.js';

const DIGIT_BITS = 11;
const DIGITS = 1 << DIGIT_BITS;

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
