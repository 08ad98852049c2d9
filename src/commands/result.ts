import type { QueueSeries, VoqFigures } from '../measure/statistics/figures.js';
import type { PolicyFigures } from '../scheduling/policies/choice.js';
import type { Warned } from '../support/warnings.js';
import type { TraceSummary } from '../traffic/traces/index.js';
import type { ObservedFigures } from './observations.js';
import type { Source } from './offered-traffic.js';
import type { RepeatOptions } from './options/repeat.js';

/** What `simulate --json` prints. Queues are in cells and times in slots. See docs/statistics.md. */
export interface SimulationResult extends RunSetup, ObservedFigures, Warned {
  /** The paper's theorem covers this run, so its expected queue is at most `queueBound`. */
  boundProven: boolean;
  /** What repeats this run, through `--config` or the library. A result stored by 0.2.0 or earlier has none. */
  options?: RepeatOptions;
  /** Why the run failed or was cut short, in one line. Absent after a success. */
  failure?: string;
}

/** The same where the host may not have seen single cells, and so knows only what a device counted. */
export interface PartialResult extends Omit<SimulationResult, 'maxQueue' | 'voqs' | 'queueSeries'> {
  maxQueue: number | null;
  voqs: VoqFigures | null;
  queueSeries: Omit<QueueSeries, 'max'> & { max: number[] | null };
}

/** What was run, with the defaults filled in. */
export interface RunSetup extends PolicyFigures {
  ports: number;
  /** A pattern's name, or `trace`. */
  traffic: string;
  load: number;
  seed: number;
  source: Source;
  snapshots: boolean;
  /** The slots from one snapshot to the next. */
  frame: number | null;
  deviceFill: boolean;
  lag: number;
  /** The slots from one batch to the next, for `stz` and `batch`. */
  period: number | null;
  trace: TraceSummary | null;
}
