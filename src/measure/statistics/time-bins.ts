/** Totals over a stretch of slots. */
export class Bin {
  slots = 0;
  /** The queue at the start of each slot, summed. */
  queueSum = 0;
  maxQueue = 0;
  departures = 0;
  delaySum = 0;

  /** The totals of several bins together. */
  static of(bins: readonly Bin[]): Bin {
    const total = new Bin();
    for (const bin of bins) {
      total.slots += bin.slots;
      total.queueSum += bin.queueSum;
      total.maxQueue = Math.max(total.maxQueue, bin.maxQueue);
      total.departures += bin.departures;
      total.delaySum += bin.delaySum;
    }
    return total;
  }
}

/** Cuts a run of any length into at most `limit` equal bins, by joining neighbours whenever it runs out. */
export class TimeBins {
  /** Only the last may be short of `width` slots. */
  bins: Bin[];
  private last = new Bin();

  /** `limit` must be even. */
  constructor(
    public width: number,
    private readonly limit: number,
  ) {
    this.bins = [this.last];
  }

  get fullBins(): Bin[] {
    return this.bins.filter((bin) => bin.slots === this.width);
  }

  addSlot(queue: number, departures: number, delaySum: number): void {
    if (this.last.slots === this.width) this.openBin();
    const bin = this.last;
    bin.slots++;
    bin.queueSum += queue;
    if (queue > bin.maxQueue) bin.maxQueue = queue;
    bin.departures += departures;
    bin.delaySum += delaySum;
  }

  addIdle(count: number): void {
    for (let left = count; left > 0; ) {
      if (this.last.slots === this.width) this.openBin();
      const slots = Math.min(left, this.width - this.last.slots);
      this.last.slots += slots;
      left -= slots;
    }
  }

  private openBin(): void {
    if (this.bins.length === this.limit) {
      this.bins = joinPairs(this.bins);
      this.width *= 2;
    }
    this.last = new Bin();
    this.bins.push(this.last);
  }
}

/** An odd bin at the end is left out. */
export function joinPairs(bins: readonly Bin[]): Bin[] {
  return Array.from({ length: bins.length >> 1 }, (_, pair) => Bin.of(bins.slice(2 * pair, 2 * pair + 2)));
}
