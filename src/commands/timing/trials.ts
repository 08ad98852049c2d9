import { LagTooShort } from '../../control/controller/lag.js';
import { RunError } from '../../support/errors.js';
import { formatNumber } from '../../support/format.js';
import type { Unwarned } from '../../support/warnings.js';
import type { DriveHooks } from '../device/drive.js';
import type { RunResult } from '../device/result.js';
import { runDevice } from '../device/run-device.js';
import type { DeviceJob } from '../options/resolve.js';
import type { Forecast } from './forecast.js';
import type { TimingHooks } from './hooks.js';

/** The share of the last rate that each further trial runs at. */
const STEPS_DOWN = [0.97, 0.95, 0.9, 0.8, 0.5, 0.5, 0.25];

type TrialHooks = DriveHooks & TimingHooks;

/** Without a rate, the job is in lockstep. */
export function atRate(job: DeviceJob, slotRate?: number): DeviceJob {
  return { ...job, pace: { ...job.pace, slotRate }, options: { ...job.options, slotRate } };
}

/** Runs the job at a rate. */
export async function runAt(
  job: DeviceJob,
  slotRate: number,
  hooks: TrialHooks,
): Promise<Unwarned<RunResult>> {
  const progress = (done: number, total?: number): void => hooks.trialProgress?.(slotRate, done, total);
  const run = await runDevice(atRate(job, slotRate), { ...hooks, progress });
  checkNotStopped(hooks);
  return run;
}

export function checkNotStopped({ signal }: TrialHooks): void {
  if (signal?.aborted) throw new RunError('interrupted before a rate was found');
}

/**
 * Tries the forecast's rate on the device, and lower ones until one holds. `stallMs` is the stall to allow for.
 * On a real link each trial measures the host's stalls too, and the next allows for the worst so far.
 */
export async function confirmRate(
  job: DeviceJob,
  forecast: Forecast,
  start: { slotRate: number; stallMs: number },
  hooks: TrialHooks,
): Promise<{ slotRate: number; stallMs: number; run: RunResult }> {
  let { slotRate, stallMs } = start;
  for (const [tries, share] of STEPS_DOWN.entries()) {
    if (slotRate < 1) break;
    hooks.progress?.(tries + 1);
    const warnings: string[] = [];
    const lag = forecast.longerLag(slotRate, stallMs) ?? job.planning.lag;
    const run = await attempt({ ...job, planning: { ...job.planning, lag } }, slotRate, {
      ...hooks,
      warn: (text) => warnings.push(text),
    });
    stallMs = Math.max(stallMs, run?.device.worstStallMs ?? 0);
    if (run?.device.underruns === 0 && run.device.coastedSlots === 0)
      return { slotRate, stallMs, run: { ...run, warnings } };
    slotRate = Math.min(Math.floor(slotRate * share), forecast.highestRate(stallMs) || Infinity);
  }
  throw new RunError(
    slotRate < 1
      ? 'not even one slot a second holds on this link'
      : `every rate that was tried had underruns or coasted, down to about ${formatNumber(slotRate)} slots/s; check the cable`,
  );
}

async function attempt(
  job: DeviceJob,
  slotRate: number,
  hooks: TrialHooks,
): Promise<Unwarned<RunResult> | undefined> {
  try {
    const run = await runAt(job, slotRate, { ...hooks, stopAtUnderrun: true });
    if (run.failure !== undefined && run.device.underruns === 0) throw new RunError(run.failure);
    return run;
  } catch (error) {
    if (error instanceof LagTooShort) return undefined;
    throw error;
  }
}
