import { ScheduleFile } from '../control/driver/schedule-file.js';
import { type CompletionFigures, NO_COMPLETIONS } from '../measure/completions/figures.js';
import { type CompletionTracker, trackCompletions } from '../measure/completions/index.js';
import { type CellLogs, RunStatistics } from '../measure/run-statistics.js';
import type { QueueFigures, StzFigures } from '../measure/statistics/figures.js';
import { formatNumber } from '../support/format.js';
import type { OutputFiles } from '../support/output-file.js';
import type { DarkFigures } from '../switch/dark-meter.js';
import type { Scheduler } from '../switch/policy.js';
import { SlotTraceWriter } from '../traffic/traces/slot-trace-writer.js';
import type { RunHooks } from './hooks.js';
import { LongReplayNotice } from './long-replay.js';
import type { OfferedTraffic, Source } from './offered-traffic.js';
import type { ResolvedJob } from './options/resolve.js';
import { isOnPins } from './options/table.js';
import { isUnstable } from './run-length.js';

interface ObservedRun {
  offered: OfferedTraffic;
  scheduler: Scheduler;
  lag: number;
  slots: number;
  warmup: number;
  /** The user has said how long it may take. */
  timed: boolean;
  source: Source;
}

export interface ObservedFigures extends QueueFigures, StzFigures, DarkFigures, CompletionFigures {
  /** The cells that really arrived, for each port and slot. */
  offeredLoad: number;
}

/** What a device can count when the host does not see its cells. */
export type CountedFigures = Partial<QueueFigures>;

/** All that watches a run: its statistics, and the files that it writes. */
export class Observations {
  readonly statistics: RunStatistics;
  readonly onMatching?: ScheduleFile['onMatching'];
  private readonly schedule?: ScheduleFile;
  private readonly logs: CellLogs = {};
  private readonly completions?: CompletionTracker;

  constructor(
    private readonly run: ObservedRun,
    paths: ResolvedJob['outputs'],
    files: OutputFiles,
    private readonly hooks: RunHooks,
  ) {
    const { offered, scheduler, lag, slots, warmup, timed } = run;
    const { ports, transfers, summary } = offered;
    const { logs } = this;
    this.completions = trackCompletions({ ports, warmup, transfers, path: paths.completions }, files);
    for (const log of ['arrivals', 'departures'] as const) {
      const path = paths[log];
      if (path !== undefined) logs[log] = new SlotTraceWriter(path, ports, files);
    }
    if (paths.schedule !== undefined) {
      this.schedule = new ScheduleFile(paths.schedule, ports, scheduler.reconfig?.delay ?? 0, files);
      this.onMatching = this.schedule.onMatching;
    }
    const notice =
      summary && hooks.notify && !timed && !isOnPins(run)
        ? new LongReplayNotice(summary, slots, hooks.notify)
        : undefined;
    const others = [this.completions, this.schedule, notice].filter((observer) => observer !== undefined);
    this.statistics = new RunStatistics({ ports, scheduler, warmup, lag, logs, others });
  }

  /** Closes the files, and sums up the slots that were seen. */
  finish(counted?: CountedFigures): ObservedFigures {
    const { hooks } = this;
    const { ports, load, endless, transfers } = this.run.offered;
    const completions = (!counted && this.completions?.figures(hooks.warn)) || NO_COMPLETIONS;
    const figures = this.statistics.figures(counted);
    const { arrived, dropped, slots } = figures;
    this.schedule?.advance(slots);
    this.close();
    figures.unstable = isUnstable({ ...figures, ports, load }, transfers, hooks);
    // A recording is no sample of a steady process.
    if (!endless) figures.confidence95 = { meanQueue: null, meanDelay: null };
    if (dropped > 0) {
      hooks.warn?.(
        `${formatNumber(dropped)} of ${formatNumber(arrived)} cells were dropped because a VOQ of the device ` +
          'was full; the queue and delay figures leave those cells out',
      );
    }
    return { offeredLoad: arrived / (ports * slots) || 0, ...completions, ...figures };
  }

  close(): void {
    for (const file of [this.completions, this.schedule, this.logs.arrivals, this.logs.departures])
      file?.close();
  }
}
