import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DelayHistogram } from '../../src/measure/statistics/delay-histogram.js';

test('delays of any size give percentiles within 0.2%, and exact ranges', () => {
  const delay = fc.integer({ min: 1, max: 32 }).chain((bits) => fc.integer({ min: 1, max: 2 ** bits - 1 }));
  fc.assert(
    fc.property(fc.array(delay, { minLength: 1, maxLength: 40 }), (delays) => {
      const counts = new DelayHistogram();
      for (const slots of delays) counts.add(slots);
      const { p50, max, histogram } = counts.distribution();
      const median = delays.toSorted((a, b) => a - b)[Math.ceil(delays.length / 2) - 1];
      expect(p50).toBeGreaterThanOrEqual(median);
      expect(p50).toBeLessThanOrEqual(median < 1024 ? median : median * 1.002);
      expect(max).toBe(Math.max(...delays));
      expect(histogram.length).toBeLessThanOrEqual(64);
      expect(histogram.map(({ cells }) => cells)).toEqual(
        histogram.map(({ from, to }) => delays.filter((slots) => from <= slots && slots <= to).length),
      );
    }),
    { seed: 1 },
  );
});
