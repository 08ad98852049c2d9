import { firstAbove } from './sampling.js';

/** A distribution of flow sizes: points of a CDF joined by straight lines. The first point's share is all at its size. */
export class FlowSizes {
  constructor(
    readonly sizes: readonly number[],
    private readonly shares: readonly number[],
  ) {}

  /** The size below which lies `share` of the flows, for a share in [0, 1). */
  quantile(share: number): number {
    const { sizes, shares } = this;
    const upper = firstAbove(shares, share);
    if (upper === 0) return sizes[0];
    const along = (share - shares[upper - 1]) / (shares[upper] - shares[upper - 1]);
    return sizes[upper - 1] + along * (sizes[upper] - sizes[upper - 1]);
  }

  get meanBytes(): number {
    return this.mean((low, high) => (low + high) / 2);
  }

  /** The size of the flow that a byte belongs to, on average. A heavy tail puts it far above the mean. */
  get typicalBytes(): number {
    return this.mean((low, high) => (low * low + low * high + high * high) / 3) / this.meanBytes || 1;
  }

  /** Exact, with each flow rounded up to whole cells, so that the load is right for cells of any size. */
  meanCells(cellBytes: number): number {
    return this.mean((lowBytes, highBytes) => {
      const [low, high] = [lowBytes / cellBytes, highBytes / cellBytes];
      const [first, last] = [Math.floor(low) + 1, Math.ceil(high)];
      if (first >= last) return Math.max(1, last);
      const between = ((last - first - 1) * (first + last)) / 2;
      return ((first - low) * first + between + (high - last + 1) * last) / (high - low);
    });
  }

  private mean(meanBetween: (low: number, high: number) => number): number {
    const { sizes, shares } = this;
    const part = (size: number, point: number): number =>
      (shares[point] - (shares[point - 1] ?? 0)) * meanBetween(sizes[point - 1] ?? size, size);
    return sizes.map(part).reduce((sum, value) => sum + value);
  }
}
