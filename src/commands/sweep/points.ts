import type { Row } from './row.js';

const WHERE_THEY_APPLY = [
  'darkShare',
  'completionMean',
  'completionP99',
  'slowdownMean',
  'coflowMean',
] as const;

/** One policy at one size and load, over all seeds. */
export interface Point
  extends Pick<
      Row,
      | 'policy'
      | 'ports'
      | 'load'
      | 'meanQueue'
      | 'meanQueueMargin'
      | 'meanDelay'
      | 'meanDelayMargin'
      | 'delayP99'
      | 'reconfig'
    >,
    Partial<Record<(typeof WHERE_THEY_APPLY)[number], number | null>> {
  seeds: number;
  /** True if any seed's run was; the means are then null. */
  unstable: boolean;
}

/** Splits rows, which are in the order of the results, into those of each point. */
export function groupSeeds(rows: Row[], seeds: number): Row[][] {
  return Array.from({ length: rows.length / seeds }, (_, point) =>
    rows.slice(point * seeds, (point + 1) * seeds),
  );
}

export function pointOf(rows: Row[]): Point {
  const [{ policy, ports, load, reconfig }] = rows;
  const mean = (
    field: 'meanQueue' | 'meanDelay' | 'delayP99' | (typeof WHERE_THEY_APPLY)[number],
  ): number | null => {
    const total = sum(rows.map((row) => row[field] ?? null));
    return total && total / rows.length;
  };
  // Seeds are independent, so their margins add as squares.
  const margin = (field: 'meanQueueMargin' | 'meanDelayMargin'): number | null => {
    const squares = sum(rows.map(({ [field]: each }) => each && each ** 2));
    return squares && Math.sqrt(squares) / rows.length;
  };
  const applying = WHERE_THEY_APPLY.filter((field) => rows.some((row) => field in row));
  return {
    policy,
    ports,
    load,
    ...(reconfig !== undefined && { reconfig }),
    seeds: rows.length,
    unstable: rows.some(({ unstable }) => unstable),
    meanQueue: mean('meanQueue'),
    meanQueueMargin: margin('meanQueueMargin'),
    meanDelay: mean('meanDelay'),
    meanDelayMargin: margin('meanDelayMargin'),
    delayP99: mean('delayP99'),
    ...Object.fromEntries(applying.map((field) => [field, mean(field)])),
  };
}

/** Null if any value is. */
function sum(values: (number | null)[]): number | null {
  return values.reduce((total, value) => (total === null || value === null ? null : total + value), 0);
}

/** The k of the best y = c·xᵏ, by least squares on log axes. Null unless two points have a positive y. */
export function logSlope(points: [x: number, y: number][]): number | null {
  const logs = points.filter(([, y]) => y > 0).map(([x, y]) => [Math.log(x), Math.log(y)]);
  if (logs.length < 2) return null;
  const meanX = logs.reduce((sum, [x]) => sum + x, 0) / logs.length;
  const covariance = logs.reduce((sum, [x, y]) => sum + (x - meanX) * y, 0);
  return covariance / logs.reduce((sum, [x]) => sum + (x - meanX) ** 2, 0);
}
