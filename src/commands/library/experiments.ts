import type { Warned } from '../../support/warnings.js';
import { DRIVER_OPTIONS, type DriverOptions } from '../device/driver-options.js';
import { DEVICE_RUN_OPTIONS, type DeviceHooks, type DeviceRunOptions } from '../device/options.js';
import type { AnyRunResult, RunResult } from '../device/result.js';
import { run as runOnDevice } from '../device/run.js';
import type { DriverRunResult } from '../device/run-driver.js';
import type { RunHooks } from '../hooks.js';
import { RUN_OPTIONS, type RunOptions } from '../options.js';
import { PLAN_OPTIONS, type Plan, type PlanOptions, plan as planPhases } from '../plan.js';
import type { PartialResult, SimulationResult } from '../result.js';
import { simulate as simulateSwitch } from '../simulate.js';
import { timing as findRate, type TimingResult } from '../timing/timing.js';
import { knownOptions } from './known-options.js';

/** Runs a policy against traffic, with no device. */
export function simulate(options: RunOptions = {}, hooks: RunHooks = {}): Promise<SimulationResult> {
  return checked('simulate', simulateSwitch, RUN_OPTIONS, options, hooks);
}

/**
 * Runs a policy on a device. Bad options reject with an InputError. A run that fails does not reject:
 * its result has the confirmed figures so far, and a `failure`.
 */
export function run(options: DeviceRunOptions & DriverOptions, hooks?: DeviceHooks): Promise<DriverRunResult>;
export function run(
  options: DeviceRunOptions & { snapshots: true },
  hooks?: DeviceHooks,
): Promise<AnyRunResult>;
export function run(options?: DeviceRunOptions, hooks?: DeviceHooks): Promise<RunResult>;
export function run(options: DeviceRunOptions = {}, hooks: DeviceHooks = {}): Promise<PartialResult> {
  return checked('run', runOnDevice, [...DEVICE_RUN_OPTIONS, ...DRIVER_OPTIONS], options, hooks);
}

/** Finds the highest slot rate that holds, and passes or fails `slotRate`. */
export function timing(options: DeviceRunOptions = {}, hooks: DeviceHooks = {}): Promise<TimingResult> {
  return checked('timing', findRate, DEVICE_RUN_OPTIONS, options, hooks);
}

/** The phase lengths of `stz` and what the paper promises for them, without running anything. */
export function plan(options: PlanOptions = {}, hooks: Pick<RunHooks, 'warn'> = {}): Plan {
  const known = knownOptions('plan', options, PLAN_OPTIONS, hooks);
  return { ...planPhases(known.options), warnings: known.warnings };
}

async function checked<Options extends object, Hooks extends RunHooks, Result extends Warned>(
  name: string,
  experiment: (options: Options, hooks: Hooks) => Promise<Result>,
  names: readonly string[],
  options: Options,
  hooks: Hooks,
): Promise<Result> {
  const known = knownOptions(name, options, names, hooks);
  const result = await experiment(known.options, hooks);
  return { ...result, warnings: [...known.warnings, ...result.warnings] };
}
