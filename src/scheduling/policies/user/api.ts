// What a policy of the user's own sees. The library exports these types, so they must stay compatible.

import type { AnyPeriodPolicy, PeriodPolicy } from '../../../switch/period-policy.js';
import type { Queues } from '../../../switch/queues.js';
import type { OwnSettings } from '../settings.js';

/** A policy that picks a matching in every slot. */
export interface Policy {
  /**
   * Returns one entry for each output: the input to join it to, or -1 to leave it open. No input may
   * appear twice. Dark slots are skipped, and those in which the switch is empty may be.
   */
  schedule(slot: number, queues: Queues): ArrayLike<number>;
}

export interface PolicySetup<Settings = OwnSettings> {
  ports: number;
  load: number;
  /** The dark slots of a reconfiguration: `--reconfig`, or 0. */
  reconfig: number;
  /** What followed the file's name, as in `mine.ts:hold=50`. Numbers are numbers, and a bare key is true. */
  settings: Partial<Settings>;
  /** Uniform in [0, 1). It follows the run's seed, and drawing from it leaves the arrivals as they are. */
  random(): number;
  /** Call it in the factory. Its result gives the slots that a VOQ's head cell has waited, or 0 if it has none. */
  trackAges(): (input: number, output: number) => number;
  /** Call it in the factory. Its result lists the cells that have arrived since `schedule` was last called. */
  trackArrivals(): () => readonly Arrival[];
}

export interface Arrival {
  input: number;
  output: number;
}

/** Called once a run. A policy file has one of these two as its default export. */
export type PolicyFactory<Settings = OwnSettings> = (setup: PolicySetup<Settings>) => Policy;
export type PeriodPolicyFactory<Settings = OwnSettings> = (setup: PolicySetup<Settings>) => PeriodPolicy;

/** A program that passes a factory itself gives it no settings, so any type of them will do. */
export type UserFactory = PolicyFactory<NoSettings> | ((setup: PolicySetup<NoSettings>) => AnyPeriodPolicy);
type NoSettings = Record<string, never>;
