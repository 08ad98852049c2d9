import { constantsFor } from '../../scheduling/policies/stz-lengths.js';
import { PAPER_DEFAULTS } from '../options/table.js';
import { createGrid, type Grid } from './grid.js';
import { logSlope, pointOf } from './points.js';
import type { Row } from './row.js';

export const PAPER_POLICIES = {
  proof: 'stz:constants=proof',
  batch: 'batch:constants=proof',
  practical: 'stz:constants=practical',
  maxweight: 'maxweight',
  bounded: 'maxweight:constants=proof:bounded',
};
export type Contender = keyof typeof PAPER_POLICIES;

/** What the paper's analysis, or for MaxWeight the heavy-traffic limit, says that a queue grows like. */
export const GROWTH: Record<
  Contender,
  { exponent: number; factor: (size: PaperSize) => number; divisor: string }
> = {
  proof: { exponent: 2.5, factor: ({ cd, ports }) => cd * Math.log(ports), divisor: 'c_d ln n' },
  batch: { exponent: 3, factor: ({ cb, ports }) => cb * Math.log(ports), divisor: 'c_b ln n' },
  practical: { exponent: 2.5, factor: ({ ports }) => Math.log(ports), divisor: 'ln n' },
  maxweight: { exponent: 2, factor: () => 1, divisor: '1' },
  // The bound is far above its queue, which therefore grows as MaxWeight's does.
  bounded: { exponent: 2, factor: () => 1, divisor: '1' },
};

export interface PaperComparison {
  sizes: PaperSize[];
  fits: Record<Contender, Fit>;
}

export interface PaperSize {
  ports: number;
  /** The proof's constants at this size. */
  cb: number;
  cd: number;
  /** 2nd + 2 with those constants. */
  queueBound: number | null;
  maxweightLimit: number;
  /** Null for an unstable run, or a policy that the sweep does not have. */
  meanQueue: Record<Contender, number | null>;
  events: Record<'proof' | 'practical', EventCounts>;
}

interface EventCounts {
  periods: number;
  withW: number;
  withH: number;
  withBacklog: number;
}

/** Least-squares slopes against ln n. Null with fewer than two stable sizes. */
interface Fit {
  /** Of the queue as measured. */
  exponent: number | null;
  /** Of the queue without the law's constant and logarithm. This is the one to hold against `theory`. */
  reducedExponent: number | null;
  theory: number;
}

/** The paper's setting: its arrivals, at load 1 - 1/n. */
export async function createPaperGrid(
  options: Partial<typeof PAPER_DEFAULTS> & { seed?: number[] },
): Promise<Grid> {
  const settings = { ...PAPER_DEFAULTS, ...options };
  return { ...(await createGrid({ ...settings, policy: Object.values(PAPER_POLICIES) })), paper: true };
}

export function compareWithPaper(rows: Row[]): PaperComparison {
  const sizes = [...new Set(rows.map(({ ports }) => ports))].map((ports) =>
    sizeOf(rows.filter((row) => row.ports === ports)),
  );
  const fits = forEachContender((contender): Fit => {
    const { exponent, factor } = GROWTH[contender];
    const slope = (divisor: (size: PaperSize) => number): number | null =>
      logSlope(sizes.map((size) => [size.ports, (size.meanQueue[contender] ?? 0) / divisor(size)]));
    return { exponent: slope(() => 1), reducedExponent: slope(factor), theory: exponent };
  });
  return { sizes, fits };
}

function sizeOf(rows: Row[]): PaperSize {
  const [{ ports, load }] = rows;
  const { cb, cd } = constantsFor(ports, load, 'proof');
  const seeds = forEachContender((contender) =>
    rows.filter(({ policy }) => policy === PAPER_POLICIES[contender]),
  );
  return {
    ports,
    cb,
    cd,
    queueBound: seeds.proof[0].queueBound,
    // Maguluri and Srikant's limit, for independent Bernoulli arrivals at every VOQ.
    maxweightLimit: (ports - 3 / 2 + 1 / (2 * ports)) / (1 - load),
    meanQueue: forEachContender((contender) =>
      seeds[contender].length > 0 ? pointOf(seeds[contender]).meanQueue : null,
    ),
    events: { proof: countEvents(seeds.proof), practical: countEvents(seeds.practical) },
  };
}

function countEvents(rows: Row[]): EventCounts {
  const total = (field: keyof Row & `periods${string}`): number =>
    rows.reduce((sum, row) => sum + (row[field] ?? 0), 0);
  return {
    periods: total('periods'),
    withW: total('periodsWithW'),
    withH: total('periodsWithH'),
    withBacklog: total('periodsWithBacklog'),
  };
}

function forEachContender<T>(make: (contender: Contender) => T): Record<Contender, T> {
  return {
    proof: make('proof'),
    batch: make('batch'),
    practical: make('practical'),
    maxweight: make('maxweight'),
    bounded: make('bounded'),
  };
}
