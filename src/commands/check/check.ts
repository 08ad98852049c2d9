import { setImmediate as yieldToEvents } from 'node:timers/promises';
import { choosePolicy, type PolicyChoice } from '../../scheduling/policies/choice.js';
import { compileDesign, MAX_VERILOG_PORTS } from '../../scheduling/policies/verilog/compile.js';
import { checkWhole } from '../../support/checks.js';
import { InputError } from '../../support/errors.js';
import { counted, formatNumber } from '../../support/format.js';
import { checkOutputs } from '../../support/outputs.js';
import { withWarnings } from '../../support/warnings.js';
import { DEFAULT_PORTS } from '../../switch/ports.js';
import type { RunHooks } from '../hooks.js';
import { checkOptions } from '../options/check.js';
import type { OptionsOf } from '../options/lookup.js';
import { repeatable } from '../options/repeat.js';
import { OPTIONS } from '../options/table.js';
import { Bench } from './bench.js';
import type { CheckResult, Clocks, TrialFigures } from './result.js';
import { type Subject, withSchedulers } from './subject.js';
import { TRIALS, type Trial } from './trials.js';
import { writeWaves } from './waves.js';

const DEFAULT_SLOTS = 10_000;
const MOST_DEFAULT_SLOTS = 200_000;
/** The slots that a verdict on rates needs: for each port, or for each slot of a policy's period. */
const SETTLING = { port: 600, period: 100 };
const SLOTS_AT_ONCE = 256;

interface CheckJob extends Subject {
  against?: PolicyChoice;
  slots?: number;
}

type Findings = Pick<CheckResult, 'failures' | 'trials' | 'firstDifference' | 'fault'>;

/** Tries a scheduler on each kind of traffic. One that fails does not reject: the result says why. */
export async function check(given: object, hooks: RunHooks = {}): Promise<CheckResult> {
  const { options, chosen, warnings } = calling('the scheduler', () => checkOptions('check', given));
  const job = resolveCheck(options, chosen as PolicyChoice);
  const work = async (hooks: RunHooks) => {
    const { design } = job.policy;
    if (design && options.vcd) {
      checkOutputs([options.vcd], (await compileDesign(design, { ...job, notify: hooks.notify })).sources);
    }
    const { failures, ...findings } = await runTrials(job, hooks);
    const clocks = overall(findings.trials);
    const timing = timingOf(clocks, options);
    if (clocks && timing?.fits === false) {
      failures.push(
        `a decision takes up to ${counted(clocks.max, 'clock')}, and a slot has ${formatNumber(timing.clocksInSlot ?? 0)}`,
      );
    }
    const scene = findings.firstDifference ?? findings.fault ?? { traffic: TRIALS[0].name, slot: 0 };
    return {
      options: repeatable('check', options),
      policy: job.policy.entry.name,
      against: options.against ?? null,
      ports: job.ports,
      seed: job.seed,
      passed: failures.length === 0,
      failures,
      clocks,
      timing,
      ...findings,
      waves: options.vcd ? await writeWaves(options.vcd, job, scene, hooks) : null,
    };
  };
  return withWarnings(hooks, work, warnings);
}

function resolveCheck(options: OptionsOf<'check'>, policy: PolicyChoice): CheckJob {
  const { ports = DEFAULT_PORTS, seed = OPTIONS.seed.default, slots, hdl, clock, vcd } = options;
  checkWhole('--ports', ports, 2, MAX_VERILOG_PORTS);
  const against =
    options.against === undefined
      ? undefined
      : calling('--against', () => choosePolicy({ policy: options.against, hdl }));
  for (const { entry } of against ? [policy, against] : [policy]) {
    if (entry.needs?.moreThanCrossbar) throw new InputError(`${entry.name} makes no matchings to check`);
    if (entry.needs?.tables) throw new InputError(`${entry.name} plans tables, and not a slot at a time`);
  }
  if (!policy.design && (clock !== undefined || vcd !== undefined)) {
    throw new InputError(
      `${vcd ? '--vcd' : '--clock'} is for Verilog, and ${policy.entry.name} has no clock`,
    );
  }
  return { policy, against, ports, seed, slots };
}

/** This command has no `--policy`, so a refusal that speaks of it gets another `name`. */
function calling<T>(name: string, choose: () => T): T {
  try {
    return choose();
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message.replace(/^--policy/, name)) : error;
  }
}

/** A fault ends them all. After a difference they go on without the other policy. */
async function runTrials(job: CheckJob, hooks: RunHooks): Promise<Findings> {
  const found: Findings = { failures: [], trials: [], firstDifference: null, fault: null };
  const place = ({ traffic, slot }: { traffic: string; slot: number }): string =>
    `in slot ${formatNumber(slot)} of the ${traffic} trial`;
  for (const trial of TRIALS) {
    const before = found.trials.reduce((sum, { slots }) => sum + slots, 0);
    const progress = (done: number): void => hooks.progress?.(before + done);
    const against = found.firstDifference ? undefined : job.against;
    const { bench, isLongEnough } = await runTrial(trial, { ...job, against }, { ...hooks, progress });
    const { difference, fault } = bench;
    const figures = bench.figures();
    found.trials.push(figures);
    if (difference) {
      found.firstDifference = difference;
      found.failures.push(`it first differs from ${against?.entry.name} ${place(difference)}`);
    }
    if (fault) {
      found.failures.push(`${place(fault)}, ${fault.cause}`);
      return { ...found, fault };
    }
    const failure = isLongEnough && trial.demand?.failure(figures);
    if (failure) found.failures.push(failure);
  }
  return found;
}

function runTrial(
  trial: Trial,
  job: CheckJob,
  hooks: RunHooks,
): Promise<{ bench: Bench; isLongEnough: boolean }> {
  return withSchedulers(job, hooks, async (start) => {
    const scheduler = await start(job.policy);
    const reference = job.against && (await start(job.against));
    const needed = trial.demand
      ? Math.max(SETTLING.port * job.ports, SETTLING.period * (scheduler.period ?? 0))
      : 0;
    const slots = job.slots ?? Math.max(DEFAULT_SLOTS, Math.min(needed, MOST_DEFAULT_SLOTS));
    if (slots < needed) {
      hooks.warn?.(
        `${counted(slots, 'slot')} cannot tell ${trial.demand?.question}; that takes --slots ${needed}`,
      );
    }
    // Holding a matching through a period means joining VOQs that have run empty, and built-in policies may too.
    const isLoose = !job.policy.file || scheduler.period !== undefined;
    const excuse = (): void =>
      hooks.warn?.(`${job.policy.entry.name} joins pairs that were not requested, which count as open`);
    const bench = new Bench({ ...job, trial, slots, scheduler, reference, ...(isLoose && { excuse }) });
    while (!bench.finished) {
      bench.step();
      if (bench.slot % SLOTS_AT_ONCE !== 0) continue;
      hooks.progress?.(bench.slot);
      await yieldToEvents();
    }
    return { bench, isLongEnough: slots >= needed };
  });
}

function overall(trials: TrialFigures[]): Clocks | null {
  const timed = trials.flatMap(({ slots, clocks }) => (clocks ? [{ slots, ...clocks }] : []));
  if (timed.length === 0) return null;
  const total = (of: (trial: (typeof timed)[number]) => number): number =>
    timed.reduce((sum, trial) => sum + of(trial), 0);
  return {
    mean: total(({ slots, mean }) => Math.round(slots * mean)) / total(({ slots }) => slots),
    max: Math.max(...timed.map(({ max }) => max)),
  };
}

/** A slot clock that does not divide the scheduler's makes some slots a clock shorter, and those must do. */
function timingOf(clocks: Clocks | null, { clock, slotRate }: OptionsOf<'check'>): CheckResult['timing'] {
  if (!clocks || clock === undefined) return null;
  const clocksInSlot = slotRate === undefined ? null : Math.floor(clock / slotRate);
  return {
    clockHz: clock,
    maxSlotRate: Math.floor(clock / clocks.max),
    clocksInSlot,
    fits: clocksInSlot === null ? null : clocks.max <= clocksInSlot,
  };
}
