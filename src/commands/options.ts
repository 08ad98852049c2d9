import {
  choosePolicy,
  POLICY_OPTIONS,
  type PolicyChoice,
  type PolicyOptions,
} from '../scheduling/policies/choice.js';
import { checkSnapshotPolicy, MAX_SNAPSHOT_LAG } from '../scheduling/snapshots/choice.js';
import { checkWhole } from '../support/checks.js';
import { InputError } from '../support/errors.js';
import { checkOutputs } from '../support/outputs.js';
import { keysOf } from '../support/pick.js';
import type { RunHooks } from './hooks.js';
import {
  chooseTraffic,
  TRAFFIC_OPTIONS,
  type TrafficChoice,
  type TrafficOptions,
} from './offered-traffic.js';

const MAX_LAG = 100_000;

/** The options of `simulate`, `run` and `timing`, named as their flags are. */
export interface RunOptions extends TrafficOptions, PolicyOptions {
  /** The policy plans from the queue lengths that the device sends once a frame, and from nothing else. */
  snapshots?: boolean;
  /** The device gives the ports that a schedule leaves idle to waiting cells. */
  deviceFill?: boolean;
  /** The policy hears of each arrival this many slots late; or with `snapshots`, of each snapshot. */
  lag?: number;
  /** The length of the run, with the warm-up. Without it, a trace runs until it has drained. */
  slots?: number;
  /** Slots to leave out of the means. Defaults to a tenth of the run in whole periods, or 0 for a trace. */
  warmup?: number;
  /** Seeds the traffic, and any policy that draws lots. Defaults to 1. */
  seed?: number;
  /** A file to write every arrival to, as a slot trace. */
  arrivals?: string;
  /** The same for departures. */
  departures?: string;
  /** A CSV file for when each packet or flow started and finished. */
  completions?: string;
  /** A CSV file for each matching, with its first slot and its length. */
  schedule?: string;
}

export const RUN_OPTIONS: (keyof RunOptions)[] = [
  ...TRAFFIC_OPTIONS,
  ...POLICY_OPTIONS,
  ...keysOf<Omit<RunOptions, keyof TrafficOptions | keyof PolicyOptions>>({
    snapshots: true,
    schedule: true,
    deviceFill: true,
    lag: true,
    warmup: true,
    arrivals: true,
    departures: true,
    completions: true,
  }),
];

/** A run's options, checked and dealt out to the parts that own them. */
export interface RunSettings {
  policy: PolicyChoice;
  traffic: TrafficChoice;
  snapshots: boolean;
  deviceFill: boolean;
  lag?: number;
  length: Pick<RunOptions, 'slots' | 'warmup'>;
  /** Seconds after which a device's run ends, whatever its length. */
  duration?: number;
  logs: Pick<RunOptions, 'arrivals' | 'departures' | 'completions' | 'schedule'>;
}

/**
 * Refuses what is wrong on its face, before any file is read, and warns of options that will do nothing.
 * `more` names the command's other files.
 */
export function resolveRun(
  options: RunOptions,
  { warn }: RunHooks = {},
  more: Partial<Record<'inputs' | 'outputs', (string | undefined)[]>> = {},
): RunSettings {
  const {
    snapshots = false,
    deviceFill = false,
    lag,
    slots,
    warmup,
    arrivals,
    departures,
    completions,
    schedule,
  } = options;
  const traffic = chooseTraffic(options, warn);
  const policy = choosePolicy(options, warn);
  checkPolicyFits(policy, options, warn);
  if (lag !== undefined) checkWhole('--lag', lag, 0, snapshots ? MAX_SNAPSHOT_LAG : MAX_LAG);
  if (slots !== undefined) checkWhole('--slots', slots, 1, Number.MAX_SAFE_INTEGER);
  if (warmup !== undefined) checkWhole('--warmup', warmup, 0, Number.MAX_SAFE_INTEGER);
  if (warmup !== undefined && slots !== undefined && warmup >= slots) {
    throw new InputError(`--warmup ${warmup} leaves nothing to measure: --slots ${slots} includes it`);
  }
  const logs = { arrivals, departures, completions, schedule };
  checkOutputs(
    [...Object.values(logs), ...(more.outputs ?? [])],
    [...traffic.inputs, policy.file, ...(more.inputs ?? [])],
  );
  return { policy, traffic, snapshots, deviceFill, lag, length: { slots, warmup }, logs };
}

function checkPolicyFits(
  policy: PolicyChoice,
  { snapshots, deviceFill, schedule }: RunOptions,
  warn: RunHooks['warn'],
): void {
  const { name, needs } = policy.entry;
  if (snapshots) checkSnapshotPolicy(policy);
  if (needs?.moreThanCrossbar && (deviceFill || schedule !== undefined)) {
    throw new InputError(
      `${deviceFill ? '--device-fill' : '--schedule'} needs a crossbar, and ${name} is not one`,
    );
  }
  if (deviceFill && policy.reconfig !== undefined) {
    throw new InputError(
      'give --device-fill or --reconfig, not both: filling would join ports without the dark slots',
    );
  }
  if (deviceFill && schedule !== undefined) {
    warn?.('--schedule lists the matchings that the host sends, without what --device-fill adds');
  }
}
