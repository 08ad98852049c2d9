import type { Random } from '../../../support/random.js';

/** The wait until the next event of a Poisson process of rate 1. */
export function exponential(random: Random): number {
  return -Math.log(1 - random.fraction());
}

/** The first index whose entry exceeds `value`, in a list that never falls; or the last index. */
export function firstAbove(cumulative: ArrayLike<number>, value: number): number {
  let low = 0;
  let high = cumulative.length - 1;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (cumulative[middle] > value) high = middle;
    else low = middle + 1;
  }
  return low;
}
