import type { PhaseTiming } from '../../control/controller/telemetry.js';
import type { HostCompute } from '../../control/timing/host-compute.js';
import type { Warned } from '../../support/warnings.js';
import type { RunResult } from '../device/result.js';
import type { RepeatOptions } from '../options/repeat.js';
import type { ModelLimit } from './forecast.js';

export interface TimingResult extends Warned {
  /** What repeats this search. */
  options?: RepeatOptions;
  /** The highest rate that lasts for a run 100 times as long. On `model` and `rtl` the host takes no time. */
  maxSlotRate: number;
  /** What sets that rate if the host takes no time. */
  modelLimit: ModelLimit;
  /** What would bind on a board driven from this machine. The last two are found only on a real link. */
  limit: ModelLimit | 'host compute' | 'host stalls' | 'device clock';
  /** The highest rate that this machine keeps up with, and at which its worst stall is ridden out. 0 if none is. */
  safeSlotRate: number;
  /** The lag to give a snapshot run at that rate, if the one that it would choose is too short for the stall. */
  safeLag: number | null;
  /** The period to give `birkhoff` at that rate, if the one that it would choose is shorter than was tried. */
  safePeriod: number | null;
  host: HostCompute;
  /** At the rate that was asked about, or else at the highest. */
  stalls: Stalls;
  roundTripMs: number;
  /** The rate that was asked about, and whether the link, the device and this machine hold it. Else null. */
  slotRate: number | null;
  passed: boolean | null;
  phaseTiming: PhaseTiming[];
  /** The run at `slotRate`, if that can be run, or else the one that confirmed `maxSlotRate`. */
  run: RunResult;
  failure?: string;
}

export interface Stalls {
  /** The longest that the host left the link alone. */
  worstMs: number;
  /** The longest that it may, at the worst moment of a long run. */
  coverMs: number;
  /** The cover less the worst stall. */
  marginMs: number;
}
