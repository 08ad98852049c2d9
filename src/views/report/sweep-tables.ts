import { type Contender, GROWTH, PAPER_POLICIES, type PaperComparison } from '../../commands/sweep/paper.js';
import type { Point } from '../../commands/sweep/points.js';
import type { SweepResults } from '../../commands/sweep/results.js';
import { formatMean, formatNumber, formatPercent } from '../../support/format.js';

/** The terminal and the page show the same tables. The first row is the header. */
export interface Table {
  title: string;
  rows: string[][];
  note: string;
}

export function sweepTables(results: SweepResults): Table[] {
  const { points, paper } = results;
  if (!paper) return [pointTable(points)];
  const contenders = contendersOf(results);
  return [queueTable(paper, contenders), growthTable(paper, contenders), eventTable(paper)];
}

export function contendersOf({ grid }: SweepResults): Contender[] {
  return (Object.keys(PAPER_POLICIES) as Contender[]).filter((name) =>
    grid.policy.includes(PAPER_POLICIES[name]),
  );
}

/** A column shows if any point has a value for it. */
const COLUMNS: Record<string, (point: Point) => string | undefined> = {
  policy: ({ policy }) => policy,
  ports: ({ ports }) => String(ports),
  load: ({ load }) => formatNumber(load, 6),
  reconfig: ({ reconfig }) => reconfig?.toString(),
  'mean queue': (point) => figure(point, point.meanQueue, point.meanQueueMargin),
  'mean delay': (point) => figure(point, point.meanDelay, point.meanDelayMargin),
  'p99 delay': (point) => figure(point, point.delayP99 && Math.round(point.delayP99)),
  'dark slots': ({ darkShare }) => (typeof darkShare === 'number' ? formatPercent(darkShare) : undefined),
  'mean completion': (point) => figure(point, point.completionMean),
  'p99 completion': (point) => figure(point, point.completionP99),
  slowdown: (point) => figure(point, point.slowdownMean),
  'mean coflow': (point) => figure(point, point.coflowMean),
};

function figure({ unstable }: Point, mean?: number | null, margin?: number | null): string | undefined {
  if (mean === undefined) return undefined;
  return mean === null ? (unstable ? 'unstable' : '-') : formatMean(mean, margin);
}

function pointTable(points: Point[]): Table {
  const columns = Object.entries(COLUMNS).filter(([, cell]) =>
    points.some((point) => cell(point) !== undefined),
  );
  const rows = points.map((point) => columns.map(([, cell]) => cell(point) ?? '-'));
  const [{ seeds }] = points;
  return {
    title: seeds > 1 ? `Means of ${formatNumber(seeds)} seeds` : 'Results',
    rows: [columns.map(([heading]) => heading), ...rows],
    note: 'Queues are in cells and times in slots; ± is a 95% confidence interval.',
  };
}

function queueTable({ sizes }: PaperComparison, contenders: Contender[]): Table {
  const hasBounded = contenders.includes('bounded');
  const rows = sizes.map(({ ports, cb, cd, queueBound, maxweightLimit, meanQueue }) => {
    const { proof, batch, practical, maxweight, bounded } = meanQueue;
    const queues = [
      proof,
      queueBound,
      batch,
      practical,
      maxweight,
      maxweightLimit,
      ...(hasBounded ? [bounded] : []),
    ];
    return [
      String(ports),
      `${cb}, ${cd}`,
      ...queues.map((cells) => (cells === null ? 'unstable' : formatNumber(cells))),
    ];
  });
  return {
    title: 'Mean total queue at load 1 - 1/n, in cells',
    rows: [
      [
        'n',
        'c_b, c_d',
        'stz, proof',
        'its bound',
        'batch, same b',
        'stz, practical',
        'maxweight',
        'its limit',
        ...(hasBounded ? ['bounded'] : []),
      ],
      ...rows,
    ],
    note: "MaxWeight's limit in heavy traffic is (n - 3/2 + 1/(2n)) / (1 - load). Bounded is MaxWeight under the bound of stz.",
  };
}

function growthTable({ fits }: PaperComparison, contenders: Contender[]): Table {
  const rows = contenders.map((contender) => {
    const { exponent, reducedExponent, theory } = fits[contender];
    const [measured, reduced] = [exponent, reducedExponent].map((slope) => slope?.toFixed(2) ?? '-');
    return [PAPER_POLICIES[contender], measured, GROWTH[contender].divisor, reduced, String(theory)];
  });
  return {
    title: 'Fitted exponents of n',
    rows: [['policy', 'of the queue', 'divisor', 'of queue / divisor', 'theory'], ...rows],
    note: "The divisor takes out the logarithm, and the proof's constants, which fall until about 20 ports.",
  };
}

function eventTable({ sizes }: PaperComparison): Table {
  const rows = sizes.map(({ ports, events: { proof, practical } }) => [
    String(ports),
    ...[proof, practical].flatMap(({ periods, withW, withH, withBacklog }) =>
      [withW, withH, withBacklog].map((count) => `${formatNumber(count)}/${formatNumber(periods)}`),
    ),
  ]);
  return {
    title: 'Batches of stz in which something went wrong',
    rows: [['n', 'proof: starved', 'overfull', 'late', 'practical: starved', 'overfull', 'late'], ...rows],
    note: 'Starved: a VOQ ran short during round-robin. Overfull: a port got more cells than fit. Late: cells were left over.',
  };
}
