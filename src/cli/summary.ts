import type { PartialResult } from '../commands/result.js';
import { marginOf } from '../measure/statistics/batch-means.js';
import type { Interval } from '../measure/statistics/figures.js';
import { formatMean, formatNumber } from '../support/format.js';
import { completionTables } from '../views/report/completion-tables.js';
import {
  darkRows,
  describeBatches,
  describeSetup,
  describeSnapshots,
  phaseRows,
} from '../views/report/run-wording.js';
import { completionRows } from './completion-summary.js';
import { table } from './output.js';

type Row = readonly [label: string, text: string];

/** A run at a glance. `moreRows` line up under its own. */
export function describeSimulation(result: PartialResult, moreRows: readonly Row[] = []): string {
  const snapshots = describeSnapshots(result);
  const rows: Row[] = [
    ['slots', describeSlots(result)],
    ['cells', describeCells(result)],
    ['load', `${formatNumber(result.offeredLoad, 4)} really offered, as cells a slot at the average port`],
    ['queue', describeQueue(result)],
    ['delay', describeDelay(result)],
    ...darkRows(result),
    ...completionRows(result),
    ...describeBatches(result).map(
      (text, line): Row => [line > 0 ? '' : result.periods ? 'batches' : 'plans', text],
    ),
    ...(snapshots ? [['snapshots', snapshots] as const] : []),
    ...moreRows,
  ];
  // With one size, a table would only repeat the rows above.
  const bySize = completionTables(result).flatMap(({ rows }) =>
    rows.length > 3 ? [table(rows.slice(0, -1))] : [],
  );
  const phases = result.phaseService?.length ? [table(phaseRows(result.phaseService))] : [];
  return [describeSetup(result), table(rows, 'left'), ...bySize, ...phases].join('\n\n');
}

function describeSlots({ slots, warmup }: PartialResult): string {
  return `${formatNumber(slots)}${warmup > 0 ? `, the first ${formatNumber(warmup)} as warm-up` : ''}`;
}

function describeCells({ arrived, served, queued, dropped }: PartialResult): string {
  return Object.entries({ arrived, served, queued, dropped })
    .map(([fate, cells]) => `${formatNumber(cells)} ${fate}`)
    .join(', ');
}

function describeQueue(result: PartialResult): string {
  const { unstable, meanQueue, maxQueue, confidence95, queueBound, boundProven } = result;
  if (unstable)
    return `UNSTABLE: still growing at ${formatNumber(maxQueue ?? result.queued)} cells (overloaded, or too short a run)`;
  const most = maxQueue === null ? '' : `, max ${formatNumber(maxQueue)}`;
  const bound = boundProven ? `; proven to average at most ${formatNumber(queueBound ?? 0)}` : '';
  return `mean ${describeMean(meanQueue, confidence95.meanQueue)} cells${most}${bound}`;
}

function describeDelay({ unstable, meanDelay, confidence95, delay }: PartialResult): string {
  if (meanDelay === null) return 'no cell has left';
  if (delay === null) {
    const mean = describeMean(meanDelay, confidence95.meanDelay);
    return unstable
      ? 'no steady mean'
      : `mean ${mean} slots, worked out from the mean queue; single cells were not seen`;
  }
  const [median, p99, max] = [delay.p50, delay.p99, delay.max].map((slots) => formatNumber(slots));
  if (unstable) return `no steady mean; up to ${max} slots so far`;
  return `mean ${describeMean(meanDelay, confidence95.meanDelay)} slots, median ${median}, p99 ${p99}, max ${max}`;
}

function describeMean(mean: number, interval: Interval | null): string {
  return formatMean(mean, marginOf(mean, interval));
}
