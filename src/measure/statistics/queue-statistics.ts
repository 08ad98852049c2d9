import type { SlotObserver, SlotRecord } from '../../switch/cells.js';
import { confidenceInterval, keepsGrowing, MAX_BATCHES } from './batch-means.js';
import type { QueueFigures } from './figures.js';
import { Bin, TimeBins } from './time-bins.js';
import { WaitingCells } from './waiting-cells.js';

const MAX_SERIES_POINTS = 1024;

/**
 * The figures that every policy has. It measures from slot 0 and starts afresh when the warm-up ends,
 * so a run that is cut short before then still has figures.
 */
export class QueueStatistics implements SlotObserver {
  private slots = 0;
  private arrived = 0;
  private served = 0;
  private dropped = 0;
  private measuredFrom = 0;
  private batches: TimeBins;
  private readonly series = new TimeBins(1, MAX_SERIES_POINTS);
  private readonly waiting: WaitingCells;

  /** Batches are whole periods, so that a policy's rhythm is not taken for noise. */
  constructor(
    ports: number,
    private readonly warmup: number,
    private readonly period: number,
  ) {
    this.batches = new TimeBins(period, MAX_BATCHES);
    this.waiting = new WaitingCells(ports);
  }

  private get queued(): number {
    return this.arrived - this.served - this.dropped;
  }

  onSlot({ slot, departures, admitted, dropped }: SlotRecord): void {
    if (slot === this.warmup) this.endWarmup();
    const delaySum = this.waiting.depart(slot, departures);
    this.waiting.arrive(slot, admitted);
    this.batches.addSlot(this.queued, departures.count, delaySum);
    this.series.addSlot(this.queued, departures.count, delaySum);
    this.slots++;
    this.served += departures.count;
    this.arrived += admitted.count + dropped.count;
    this.dropped += dropped.count;
  }

  onIdle(first: number, count: number): void {
    this.slots += count;
    if (first <= this.warmup && this.warmup < this.slots) this.endWarmup();
    this.batches.addIdle(this.slots - Math.max(first, this.measuredFrom));
    this.series.addIdle(count);
  }

  figures(): QueueFigures {
    const { slots, arrived, served, queued, dropped, series } = this;
    const batches = this.batches.fullBins;
    const measured = Bin.of(this.batches.bins);
    const meanQueue = measured.queueSum / Math.max(1, measured.slots);
    const meanDelay = measured.departures > 0 ? measured.delaySum / measured.departures : null;
    // A queue that grew and has since drained is not growing.
    const unstable = queued > meanQueue / 2 && keepsGrowing(batches);
    return {
      slots,
      warmup: this.measuredFrom,
      arrived,
      served,
      queued,
      dropped,
      meanQueue,
      maxQueue: measured.maxQueue,
      meanDelay,
      unstable,
      confidence95: {
        meanQueue: unstable ? null : confidenceInterval(meanQueue, batches, 'queueSum', 'slots'),
        meanDelay: unstable ? null : confidenceInterval(meanDelay ?? 0, batches, 'delaySum', 'departures'),
      },
      delay: this.waiting.delays.distribution(),
      queueSeries: {
        slotsPerPoint: series.width,
        mean: series.bins.map((bin) => bin.queueSum / Math.max(1, bin.slots)),
        max: series.bins.map((bin) => bin.maxQueue),
      },
      voqs: this.waiting.figures(slots, measured.slots),
    };
  }

  private endWarmup(): void {
    this.measuredFrom = this.warmup;
    this.batches = new TimeBins(this.period, MAX_BATCHES);
    this.waiting.restart(this.warmup);
  }
}
