// The commands as a program calls them.

import type { Driver, DriverFactory } from '../control/driver/driver.js';
import { InputError } from '../support/errors.js';
import type { Warned } from '../support/warnings.js';
import type { AnyRunResult, RunResult } from './device/result.js';
import type { DriverRunResult } from './device/run-driver.js';
import type { DeviceHooks, RunHooks } from './hooks.js';
import { checkOptions } from './options/check.js';
import { currentName, type LibraryOptions, rowsOf } from './options/lookup.js';
import { resolve } from './options/resolve.js';
import type { CommandName } from './options/row.js';
import { type Plan, plan as planPhases } from './plan.js';
import type { PartialResult, SimulationResult } from './result.js';
import { runJob } from './run.js';
import { simulateJob } from './simulate.js';
import { type Axis, createGrid } from './sweep/grid.js';
import type { SweepResults } from './sweep/results.js';
import { Sweep } from './sweep/sweep.js';
import { type TimingResult, timeJob } from './timing/timing.js';

interface FormerNames {
  /** @deprecated The name under which `period` was released. */
  frame?: number;
}

export type PlanOptions = LibraryOptions<'plan'>;

/** The options of `simulate`, named as its flags are. */
export interface RunOptions extends LibraryOptions<'simulate'>, FormerNames {}

/** The options of `run` on a device, and of `timing`. */
export interface DeviceRunOptions extends Omit<LibraryOptions<'run'>, keyof DriverOptions>, FormerNames {}

export interface DriverOptions extends Pick<LibraryOptions<'run'>, 'driverTimeout'> {
  /** Sets a switch that does not speak the protocol: the path of a module, or what such a module exports. */
  driver: string | Driver | DriverFactory;
}

type SweepLists = LibraryOptions<'sweep'>;

/** Each axis takes a list, or one value. */
export type SweepOptions = Omit<SweepLists, Axis> &
  FormerNames & { [A in Axis]?: SweepLists[A] | NonNullable<SweepLists[A]>[number] };

/** Runs a policy against traffic, with no device. */
export async function simulate(options: RunOptions = {}, hooks: RunHooks = {}): Promise<SimulationResult> {
  const { known, unknown } = sortOut('simulate', options, hooks);
  return listing(unknown, await simulateJob(resolve('simulate', known), hooks));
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
export async function run(options: DeviceRunOptions = {}, hooks: DeviceHooks = {}): Promise<PartialResult> {
  const { known, unknown } = sortOut('run', options, hooks);
  return listing(unknown, await runJob(resolve('run', known), hooks));
}

/** Finds the highest slot rate that holds, and passes or fails `slotRate`. */
export async function timing(options: DeviceRunOptions = {}, hooks: DeviceHooks = {}): Promise<TimingResult> {
  const { known, unknown } = sortOut('timing', options, hooks);
  return listing(unknown, await timeJob(resolve('timing', known), hooks));
}

/** The phase lengths of `stz` and what the paper promises for them, without running anything. */
export function plan(options: PlanOptions = {}, hooks: Pick<RunHooks, 'warn'> = {}): Plan {
  const { known, unknown } = sortOut('plan', options, hooks);
  return listing(unknown, planPhases(known));
}

/** Simulates every combination of the axes, on all cores. Runs that the folder already holds are not done again. */
export async function sweep(
  given: SweepOptions = {},
  hooks: Pick<RunHooks, 'warn' | 'progress'> = {},
): Promise<SweepResults> {
  const { known, unknown } = sortOut('sweep', given, hooks);
  if ([given.policy ?? []].flat().some((policy) => typeof policy !== 'string')) {
    throw new InputError('a sweep runs its policies on other threads, so give each as a name or a file');
  }
  const { out, jobs, ...options } = checkOptions('sweep', known).options;
  const { warn = () => {}, progress = () => {} } = hooks;
  const opened = await Sweep.open(await createGrid(options), `sweep(${JSON.stringify(given)})`, {
    out,
    jobs,
  });
  await opened.run({ warn, progress: (done, total) => progress(done, total) });
  const results = opened.gather(warn);
  const ignored = unknown.map((message) => ({
    message,
    runs: results.runs.length,
    firstRun: 'the first run',
  }));
  return { ...results, warnings: [...ignored, ...results.warnings] };
}

/** Warns of the options that a command lacks, since a misspelt one would otherwise pass for a default. */
function sortOut(
  command: CommandName,
  options: object,
  { warn = (message) => process.emitWarning(message) }: Pick<RunHooks, 'warn'>,
): { known: object; unknown: string[] } {
  const names = rowsOf(command).flatMap(({ name, terminal }) => (terminal ? [] : [name]));
  const isKnown = ([name]: [string, unknown]): boolean => names.includes(currentName(name) as never);
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const unknown = given
    .filter((option) => !isKnown(option))
    .map(([name]) => `${command}() has no option "${name}", so it was ignored`);
  for (const message of unknown) warn(message);
  return { known: Object.fromEntries(given.filter(isKnown)), unknown };
}

function listing<Result extends Warned>(unknown: string[], result: Result): Result {
  return { ...result, warnings: [...unknown, ...result.warnings] };
}
