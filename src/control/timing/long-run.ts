import type { WordFlow } from './word-flow.js';

const BLOCKS = 8;
const LEAST_BLOCKS = 4;
/** Added to a Gumbel variate's mode, this leaves a chance of one in twenty that it is passed. */
const CONFIDENCE = 3;
const EULER_GAMMA = 0.5772;

/**
 * The factor by which the hardest stretch of a run of `slots` may be harder than the hardest of the words that were
 * seen. Each block of whole periods has a hardest stretch, and the worst of many such follows Gumbel's law.
 * Undefined if too few periods were seen to tell.
 */
export function longRunMargin(flow: WordFlow, period: number, slots: number): number | undefined {
  const { words } = flow;
  // The first period is unlike the others, since the switch starts empty.
  const periods = Math.floor(words.slots / period) - 1;
  if (periods < LEAST_BLOCKS) return undefined;
  const blocks = Math.min(periods, BLOCKS);
  const blockSlots = Math.floor(periods / blocks) * period;
  const edges = Array.from({ length: blocks + 1 }, (_, k) => words.indexAt(period + k * blockSlots));
  const slotTimes = edges.slice(1).map((to, k) => 1 / flow.highestRate(0, { from: edges[k], to }));

  const mean = slotTimes.reduce((sum, time) => sum + time) / blocks;
  const variance = slotTimes.reduce((sum, time) => sum + (time - mean) ** 2, 0) / (blocks - 1);
  const scale = Math.sqrt(6 * variance) / Math.PI;
  const worst = mean + scale * (Math.log(Math.max(slots / blockSlots, blocks)) + CONFIDENCE - EULER_GAMMA);
  return Math.max(worst * flow.highestRate(), 1) || 1;
}
