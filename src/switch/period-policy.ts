import type { Queues } from './queues.js';

/** A matching, and the slots for which it serves. */
export interface HeldMatching {
  /** For each output, its input, or -1 to leave it open. */
  inputs: ArrayLike<number>;
  slots: number;
  /** In place of holding still, every input moves on to the next output in each later slot. */
  rotates?: boolean;
}

/** The slots that one plan covers. */
export interface Period {
  start: number;
  slots: number;
  /** The dark slots that each reconfiguration takes from the period. */
  reconfig: number;
}

/** A policy that looks at the queues once a period, and not once a slot. */
export interface PeriodPolicy {
  /**
   * The matchings to run, in order. `demand` leaves out the cells that earlier plans will serve. A plan is cut
   * off at the period's end, and slots that it leaves over stay open. Periods of an empty switch may be skipped.
   */
  plan(demand: Queues, period: Period): Iterable<HeldMatching>;
  /** The slots in a period, unless `--period` says otherwise. */
  readonly period?: number;
  /** @deprecated The earlier name of `period`. If both are given, this one counts. */
  readonly frame?: number;
}
