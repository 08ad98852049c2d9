import type { Interval } from './figures.js';
import { Bin, joinPairs } from './time-bins.js';

/** A run is cut into between half this many batches and this many. */
export const MAX_BATCHES = 32;
const MIN_BATCHES = 4;
/** Batches are joined while neighbours are correlated by more than this. */
const MAX_CORRELATION = 0.1;

/** The 97.5% points of Student's t, for 1 to 10 degrees of freedom. */
const STUDENT_T = [12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262, 2.228];

/**
 * A 95% confidence interval around `mean`, which is the ratio of two totals. Slots are correlated, so
 * the spread comes from long batches of them. Null when the batches are too few.
 */
export function confidenceInterval(
  mean: number,
  batches: readonly Bin[],
  total: 'queueSum' | 'delaySum',
  count: 'slots' | 'departures',
): Interval | null {
  const all = Bin.of(batches);
  if (batches.length < MIN_BATCHES || all[count] === 0) return null;
  const ratio = all[total] / all[count];
  const errors = batches.map(
    (batch) => ((batch[total] - ratio * batch[count]) * batches.length) / all[count],
  );
  if (batches.length >= 2 * MIN_BATCHES && neighbourCorrelation(errors) > MAX_CORRELATION) {
    return confidenceInterval(mean, joinPairs(batches), total, count);
  }
  const margin = marginOfMean(errors);
  return { low: Math.max(0, mean - margin), high: mean + margin };
}

/** How far an interval reaches above its mean. Below, it may be cut off at zero. */
export function marginOf(mean: number | null, interval: Interval | null): number | null {
  return mean !== null && interval ? interval.high - mean : null;
}

/**
 * Whether the queue rises from batch to batch by clearly more than chance. The steps of a settled
 * queue cancel out, so they pass this test far less often than independent ones would.
 */
export function keepsGrowing(batches: readonly Bin[]): boolean {
  if (batches.length < MIN_BATCHES) return false;
  const steps = batches.slice(1).map((batch, index) => batch.queueSum - batches[index].queueSum);
  return average(steps) > marginOfMean(steps);
}

/** The half-width of the 95% interval for the mean of independent samples. */
function marginOfMean(samples: readonly number[]): number {
  const mean = average(samples);
  const freedom = samples.length - 1;
  // Past the table, two terms of Fisher's expansion are right to 0.2%.
  const t = STUDENT_T[freedom - 1] ?? 1.96 + 2.372 / freedom + 2.823 / freedom ** 2;
  return t * Math.sqrt(average(samples.map((sample) => (sample - mean) ** 2)) / freedom);
}

/** The lag-1 autocorrelation of samples whose mean is zero. */
function neighbourCorrelation(samples: readonly number[]): number {
  const products = samples.map((sample, index) => sample * (samples[index + 1] ?? 0));
  return average(products) / average(samples.map((sample) => sample ** 2));
}

function average(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}
