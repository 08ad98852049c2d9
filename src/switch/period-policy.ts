import type { Queues } from './queues.js';

/** A matching, and the slots for which it serves. */
export interface HeldMatching {
  /** For each output, its input, or -1 to leave it open. */
  inputs: ArrayLike<number>;
  slots: number;
  /** In place of holding still, every input moves on to the next output in each later slot. */
  rotates?: boolean;
}

/** Matchings that the device plays round and round for a whole period, one a slot. It needs `--tables`. */
export interface Table {
  /** Each gives, for each output, its input or -1. */
  table: readonly ArrayLike<number>[];
}

/** What a device with tables counted. */
export interface Measurement {
  /** The slots from the snapshot before this one. */
  slots: number;
  /** The cells that came to a VOQ in those slots. */
  arrivals(input: number, output: number): number;
  /** The cells that it held at their end. */
  length(input: number, output: number): number;
  /** The slots from then until the period begins. */
  lag: number;
}

/** The slots that one plan covers. */
export interface Period {
  start: number;
  slots: number;
  /** The dark slots that each reconfiguration takes from the period. */
  reconfig: number;
  /** With `--tables`, the snapshot that the period is planned from. The first periods of a run have none. */
  measured?: Measurement;
}

/** A policy that looks at the queues once a period, and not once a slot. */
export interface PeriodPolicy<Plan = Iterable<HeldMatching>> {
  /**
   * The matchings to run, in order. `demand` leaves out the cells that earlier plans will serve. A plan is cut
   * off at the period's end, and slots that it leaves over stay open. Periods of an empty switch may be skipped.
   */
  plan(demand: Queues, period: Period): Plan;
  /** The slots in a period, unless `--period` says otherwise. */
  readonly period?: number;
  /** The most matchings in one of its tables. */
  readonly tableWords?: number;
  /** @deprecated The earlier name of `period`. If both are given, this one counts. */
  readonly frame?: number;
}

/** One that may also plan tables. */
export type AnyPeriodPolicy = PeriodPolicy<Iterable<HeldMatching> | Table>;
