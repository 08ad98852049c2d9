import { Random } from '../../src/support/random.js';

/** Seeded choices for making stimuli. */
export function dice(seed) {
  const random = new Random(seed);
  const below = (limit) => random.below(limit);
  return {
    below,
    chance: (p) => random.fraction() < p,
    pick: (items) => items[below(items.length)],
    bits: () => (random.fraction() * 2 ** 32) | 0,
    /** One bit of a number this wide. A comparison that misses a bit takes it for zero. */
    oneBit: (width) => 2 ** below(width),
    /** A number this wide that is about to carry into one of its bits, or to wrap. */
    nearCarry: (width) => Math.max(2 ** Math.min(1 + below(width + 8), width) - 1 - below(3), 1) | 0,
  };
}
