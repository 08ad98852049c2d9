import { plannedSlot } from '../../wire/protocol/planned-slot.js';
import type { Snapshot } from '../../wire/protocol/snapshot-reader.js';
import { confidenceInterval, keepsGrowing, MAX_BATCHES } from './batch-means.js';
import type { QueueFigures } from './figures.js';
import { Bin, TimeBins } from './time-bins.js';

const MAX_SERIES_POINTS = 1024;

type Counts = Omit<Snapshot, 'lengths'>;

/** The figures that a device's own counts give. */
export type CountedFigures = Omit<QueueFigures, 'maxQueue' | 'delay' | 'queueSeries' | 'voqs'>;

/** Takes the place of the statistics where no slot is seen. */
export interface SnapshotObserver {
  /** It gets a snapshot after exactly so many slots, beside those that the device coasted. */
  readonly warmup: number;
  /** Is given each snapshot that has passed its checks, and last the device as it stopped. */
  onSnapshot(snapshot: Snapshot, endsPeriod: boolean): void;
}

/** The figures of a run whose cells the host never sees, from the counts in its snapshots. */
export class SnapshotStatistics implements SnapshotObserver {
  private last: Counts = { slot: 0, arrived: 0, served: 0, dropped: 0, queueSum: 0n };
  private periodStart = this.last;
  private measuredFrom = 0;
  private measured = new Bin();
  // These two take a period as one slot, whose queue is the period's mean.
  private readonly batches = new TimeBins(1, MAX_BATCHES);
  private readonly series = new TimeBins(1, MAX_SERIES_POINTS);

  constructor(
    readonly warmup: number,
    private readonly period: number,
  ) {}

  onSnapshot(snapshot: Snapshot, endsPeriod: boolean): void {
    if (snapshot.slot === this.last.slot) return;
    // A run that ends with its warm-up keeps the figures of all of it.
    if (plannedSlot(this.last) === this.warmup)
      [this.measuredFrom, this.measured] = [this.last.slot, new Bin()];
    this.measured = Bin.of([this.measured, between(this.last, snapshot)]);
    this.last = snapshot;
    if (!endsPeriod) return;

    const { periodStart, period } = this;
    const { slots, queueSum, departures } = between(periodStart, snapshot);
    // A period that coasting has drawn out takes as many points as it lasted.
    const periodsCoasted = ({ coasted = 0 }: Counts): number => Math.floor(coasted / period);
    for (let point = periodsCoasted(periodStart); point <= periodsCoasted(snapshot); point++) {
      this.series.addSlot(queueSum / slots, departures, queueSum);
    }
    if (
      plannedSlot(snapshot) - plannedSlot(periodStart) === period &&
      plannedSlot(periodStart) >= this.warmup
    ) {
      this.batches.addSlot(queueSum / slots, departures, queueSum);
    }
    this.periodStart = snapshot;
  }

  figures(): CountedFigures {
    const { slot, arrived, served, dropped } = this.last;
    const { slots, queueSum, departures } = this.measured;
    const batches = this.batches.fullBins;
    const queued = arrived - served - dropped;
    const meanQueue = queueSum / Math.max(1, slots);
    // Little's law: the queue summed over slots is the time that its cells spent waiting.
    const meanDelay = departures > 0 ? queueSum / departures : null;
    const unstable = queued > meanQueue / 2 && keepsGrowing(batches);
    const confidence95 = {
      meanQueue: unstable ? null : confidenceInterval(meanQueue, batches, 'queueSum', 'slots'),
      meanDelay: unstable ? null : confidenceInterval(meanDelay ?? 0, batches, 'delaySum', 'departures'),
    };
    const counts = { slots: slot, warmup: this.measuredFrom, arrived, served, queued, dropped };
    return { ...counts, meanQueue, meanDelay, unstable, confidence95 };
  }

  /** The first point is short by the lag's part of a period, and slots after the last whole period have none. */
  queueSeries(): { slotsPerPoint: number; mean: number[]; max: null } {
    const { width, bins } = this.series;
    const mean = bins.filter(({ slots }) => slots > 0).map(({ slots, queueSum }) => queueSum / slots);
    return { slotsPerPoint: width * this.period, mean, max: null };
  }
}

function between(from: Counts, to: Counts): Bin {
  return Object.assign(new Bin(), {
    slots: to.slot - from.slot,
    queueSum: Number(BigInt.asUintN(64, to.queueSum - from.queueSum)),
    departures: to.served - from.served,
  });
}
