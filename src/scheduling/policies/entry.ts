import type { Random } from '../../support/random.js';
import type { AnyPeriodPolicy } from '../../switch/period-policy.js';
import type { Scheduler } from '../../switch/policy.js';
import type { PolicySettings, SettingName } from './settings.js';

/** What a policy is told of the run. */
export interface PolicyContext {
  ports: number;
  load: number;
  /** The dark slots of a reconfiguration. */
  reconfig: number;
  random: Random;
  /** The run ends only when the queues are empty. */
  mustDrain: boolean;
  /** The run has `--tables`. */
  tables?: boolean;
  warn?(message: string): void;
  /** For news that is not a warning, such as that Verilog is being compiled. */
  notify?(message: string): void;
  /** Takes what must be done when the run is over, however it ends. */
  atClose?(release: () => void): void;
}

/** The values of a row's own `numbers`, where they were given. */
export type Numbers = Partial<Record<string, number>>;

/** A row of the catalog. */
export interface PolicyEntry {
  name: string;
  /** The flags that it takes, apart from `bounded`, which any crossbar does, and `period`, which goes with `snapshots`. */
  settings: readonly Exclude<SettingName, 'period' | 'bounded'>[];
  /** Settings of its own, with their ranges. */
  numbers?: Record<string, { least: number; most: number; whole?: true }>;
  needs?: {
    /** About the same rate in every VOQ. */
    evenTraffic?(settings: PolicySettings): boolean;
    /** A device with tables, which the policy turns on by itself. */
    tables?: true;
    /** Its schedules are not matchings, so no device can run it. */
    moreThanCrossbar?: true;
  };
  /** It can do with one look at the queues a period. */
  snapshots?: true;
  /** Under `--tables` it plans them. */
  tables?: true;
  /** It holds its matchings as long as a slow switch needs, on any traffic. */
  adaptsToReconfig?: true;
  create(context: PolicyContext, settings: PolicySettings, numbers: Numbers): AnyPolicy | Promise<AnyPolicy>;
}

export type AnyPolicy = Scheduler | AnyPeriodPolicy;
