import { expect, test } from 'vitest';
import { confidenceInterval, keepsGrowing, MAX_BATCHES } from '../../src/measure/statistics/batch-means.js';
import { Bin, TimeBins } from '../../src/measure/statistics/time-bins.js';
import { Random } from '../../src/support/random.js';
import { range } from '../support/switch.js';

/** A queue that gains a cell with probability `up`, and otherwise loses one. Its mean is up/(1 - 2 up). */
function walk(up, slots, seed) {
  const random = new Random(seed);
  const time = new TimeBins(1, MAX_BATCHES);
  for (let slot = -1000, queue = 0; slot < slots; slot++) {
    queue = Math.max(0, queue + (random.fraction() < up ? 1 : -1));
    if (slot >= 0) time.addSlot(queue, 0, 0);
  }
  return time.fullBins;
}

const binsOf = (sums) => sums.map((queueSum) => Object.assign(new Bin(), { slots: 1, queueSum }));

test('about 95% of intervals hold the true mean of a strongly correlated queue', () => {
  const hits = range(300).filter((seed) => {
    const batches = walk(0.45, 16_384, seed);
    const { queueSum, slots } = Bin.of(batches);
    const { low, high } = confidenceInterval(queueSum / slots, batches, 'queueSum', 'slots');
    return low <= 4.5 && 4.5 <= high;
  });
  expect(hits.length / 300).toBeGreaterThan(0.88);
  expect(hits.length / 300).toBeLessThan(0.99);
});

test("few batches give Student's interval, and fewer than four give none", () => {
  const { high } = confidenceInterval(13, binsOf([11, 15, 12, 14, 13]), 'queueSum', 'slots');
  expect(high - 13).toBeCloseTo(2.776 * Math.sqrt(2.5 / 5), 6);
  expect(confidenceInterval(13, binsOf([11, 15, 13]), 'queueSum', 'slots')).toBeNull();
});

test('an overloaded queue is told from a heavily loaded one', () => {
  const flagged = (up) => range(100).filter((seed) => keepsGrowing(walk(up, 16_384, seed))).length;
  expect(flagged(0.48)).toBe(0);
  expect(flagged(0.52)).toBe(100);
});
