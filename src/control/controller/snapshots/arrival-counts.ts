import type { Arrivals } from '../../../scheduling/snapshots/planner.js';
import type { Snapshot } from '../../../wire/protocol/snapshot-reader.js';

/** A snapshot's arrivals, unless it has none or one of its counts has wrapped. `before` is the snapshot before it. */
export function wholeArrivals(
  { arrivals, arrived }: Snapshot,
  before: Pick<Snapshot, 'arrived'>,
): Int32Array | undefined {
  return arrivals?.reduce((sum, cells) => sum + cells) === arrived - before.arrived ? arrivals : undefined;
}

/** Adds up the arrivals of a period, which further snapshots may have cut into pieces. */
export class ArrivalCounts {
  private last = { slot: 0, arrived: 0 };
  private counted: { arrivals: Float64Array; slots: number };
  private taken: Arrivals;

  constructor(private readonly voqs: number) {
    this.counted = this.none();
    this.taken = { ...this.none(), slots: 1 };
  }

  add(snapshot: Snapshot): void {
    const { counted, last } = this;
    const arrivals = wholeArrivals(snapshot, last);
    this.last = snapshot;
    if (!arrivals) return;
    for (const [voq, cells] of arrivals.entries()) counted.arrivals[voq] += cells;
    counted.slots += snapshot.slot - last.slot;
  }

  /** If the device coasted for so long that its counts wrapped, the period before stands in. */
  take(): Arrivals {
    if (this.counted.slots > 0) [this.taken, this.counted] = [this.counted, this.none()];
    return this.taken;
  }

  private none(): ArrivalCounts['counted'] {
    return { arrivals: new Float64Array(this.voqs), slots: 0 };
  }
}
