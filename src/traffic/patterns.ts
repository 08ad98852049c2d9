import { Random } from '../support/random.js';
import type { Traffic } from '../switch/traffic.js';
import { BernoulliTraffic } from './bernoulli.js';
import { BurstyTraffic } from './bursty.js';
import { type OffsetWeight, PerInputTraffic } from './per-input.js';

export const PATTERNS = ['bernoulli', 'uniform', 'diagonal', 'log-diagonal', 'hotspot', 'bursty'] as const;
export type Pattern = (typeof PATTERNS)[number];

/** The patterns in which every VOQ has the same rate. */
export const EVEN_PATTERNS: readonly Pattern[] = ['bernoulli', 'uniform', 'bursty'];

export const DEFAULT_BURST = 16;

interface PatternSetup {
  ports: number;
  load: number;
  seed: number;
  /** The mean cells in a burst of `bursty`. */
  burst?: number;
}

/** Endless seeded traffic in which every input and every output carries `load`. */
export function createPattern(
  pattern: Pattern,
  { ports, load, seed, burst = DEFAULT_BURST }: PatternSetup,
): Traffic {
  const random = new Random(seed);
  const perInput = (weightOf: OffsetWeight): Traffic => new PerInputTraffic(ports, load, random, weightOf);
  switch (pattern) {
    case 'bernoulli':
      return new BernoulliTraffic(ports, load, random);
    case 'uniform':
      return perInput(() => 1);
    case 'diagonal':
      return perInput((offset) => Math.max(0, 2 - offset));
    case 'log-diagonal':
      return perInput((offset) => 2 ** -offset);
    case 'hotspot':
      return perInput((offset) => (offset === 0 ? ports - 1 : 1));
    case 'bursty':
      return new BurstyTraffic(ports, load, random, burst);
  }
}
