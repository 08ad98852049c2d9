import type { DelayDistribution, DelayRange } from './figures.js';

/** A delay is kept to its leading bits: exactly below 1,024 slots, and to 0.2% above. */
const KEPT_BITS = 10;
const MAX_RANGES = 64;

/** Counts delays in buckets that widen as a floating-point number's steps do, so its size is fixed. */
export class DelayHistogram {
  private readonly counts = new Float64Array((32 - KEPT_BITS + 2) << (KEPT_BITS - 1));
  private max = 0;

  add(delay: number): void {
    const droppedBits = 32 - KEPT_BITS - Math.clz32(delay | (1 << (KEPT_BITS - 1)));
    this.counts[(droppedBits << (KEPT_BITS - 1)) + (delay >>> droppedBits)]++;
    if (delay > this.max) this.max = delay;
  }

  clear(): void {
    this.counts.fill(0);
    this.max = 0;
  }

  /** Null when no cell was counted. */
  distribution(): DelayDistribution | null {
    const { max } = this;
    const buckets = [...this.counts]
      .map((cells, bucket) => ({ from: leastDelay(bucket), to: leastDelay(bucket + 1) - 1, cells }))
      .filter(({ cells }) => cells > 0);
    if (buckets.length === 0) return null;
    const total = buckets.reduce((sum, { cells }) => sum + cells, 0);
    const perMille = (rank: number): number => {
      let cellsLeft = Math.ceil((total * rank) / 1000);
      let index = 0;
      while (cellsLeft > buckets[index].cells) cellsLeft -= buckets[index++].cells;
      return Math.min(max, buckets[index].to);
    };
    return {
      p50: perMille(500),
      p90: perMille(900),
      p99: perMille(990),
      p999: perMille(999),
      max,
      histogram: equalRanges(buckets, max),
    };
  }
}

function leastDelay(bucket: number): number {
  const droppedBits = Math.max(0, (bucket >> (KEPT_BITS - 1)) - 1);
  return (bucket - (droppedBits << (KEPT_BITS - 1))) * 2 ** droppedBits;
}

/** The width is a power of two, so that no bucket straddles two ranges. */
function equalRanges(buckets: readonly DelayRange[], max: number): DelayRange[] {
  let width = 1;
  while (width * MAX_RANGES <= max) width *= 2;
  const ranges = Array.from({ length: Math.floor(max / width) + 1 }, (_, index) => ({
    from: index * width,
    to: (index + 1) * width - 1,
    cells: 0,
  }));
  for (const { from, cells } of buckets) ranges[Math.floor(from / width)].cells += cells;
  return ranges;
}
