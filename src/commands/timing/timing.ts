import { LagTooShort } from '../../control/controller/lag.js';
import type { Survey } from '../../control/timing/loop.js';
import { formatNumber } from '../../support/format.js';
import { type Unwarned, withWarnings } from '../../support/warnings.js';
import { fabricRate } from '../device/fit.js';
import { withTableSizes } from '../device/lag-choice.js';
import type { RunResult } from '../device/result.js';
import { openTraffic } from '../offered-traffic.js';
import type { DeviceJob } from '../options/resolve.js';
import { prepareScenario } from '../scenario.js';
import { type Forecast, forecast } from './forecast.js';
import type { TimingHooks } from './hooks.js';
import type { TimingResult } from './result.js';
import { survey } from './survey.js';
import { atRate, checkNotStopped, confirmRate, runAt } from './trials.js';
import { judge } from './verdict.js';

export type { TimingResult };

/** How long a trial on a real link lasts, unless the options say. */
const TRIAL_SECONDS = 3;

/** Finds the highest slot rate that a job holds in the long run, and passes or fails `slotRate`. */
export function timeJob(job: DeviceJob, hooks: TimingHooks = {}): Promise<TimingResult> {
  const { length, options } = job;
  const isTimed = job.target.kind === 'board' && length.slots === undefined;
  const { duration = TRIAL_SECONDS } = length;
  const timed = isTimed
    ? { ...job, length: { ...length, duration }, options: { ...options, duration } }
    : job;
  return withWarnings(hooks, (hooks) => measure(timed, hooks), job.warnings);
}

/** A trial writes nothing. */
function withoutFiles(job: DeviceJob): DeviceJob {
  const { target } = job;
  const quiet =
    target.kind === 'board' ? target : { ...target, options: { ...target.options, vcd: undefined } };
  return { ...job, target: quiet, outputs: {} };
}

async function measure(job: DeviceJob, hooks: TimingHooks): Promise<Unwarned<TimingResult>> {
  const { slotRate: asked } = job.pace;
  const isReal = job.target.kind === 'board';
  const found = await surveyFor(withoutFiles(job), hooks);
  // `birkhoff` suits its period to the rate. The search keeps the period of the highest rate that there could be.
  const periodAt = (slotRate?: number): number | undefined =>
    withTableSizes(found, atRate(job, slotRate)).planning.policy.settings.period;
  const fastest = withTableSizes(found, job.planning.policy.settings.period ? job : atRate(job));
  const trial = withoutFiles(fastest);
  const foreseen = await foresee(trial, found, hooks);
  const { host } = foreseen;
  const safeRate = (stallMs: number): number => Math.min(foreseen.highestRate(stallMs), host.maxSlotRate);

  const modelRate = foreseen.highestRate(0);
  const start = isReal
    ? {
        slotRate: safeRate(host.worstStallMs) || Math.min(modelRate, host.maxSlotRate),
        stallMs: host.worstStallMs,
      }
    : { slotRate: modelRate, stallMs: 0 };
  const best = await confirmRate(trial, foreseen, start, hooks);

  const writesFiles = Object.keys(job.outputs).some((name) => name !== 'report');
  const last = asked === undefined ? undefined : await runAsked(job, asked, found, hooks);
  const run = last?.run ?? (writesFiles ? await runLast(fastest, best.slotRate, hooks) : best.run);
  for (const warning of run.warnings) hooks.warn?.(warning);

  const worstMs = Math.max(host.worstStallMs, best.stallMs, run.device.worstStallMs ?? 0);
  const { slowClockHz, clockHz } = best.run.device;
  const heldRate = Math.floor((best.slotRate * (slowClockHz ?? clockHz)) / clockHz);
  const safeSlotRate = Math.min(safeRate(worstMs), heldRate);
  if (isReal && safeSlotRate === 0)
    hooks.warn?.(`no rate rides out a stall of ${formatNumber(worstMs, 1)} ms`);
  const maxSlotRate = (isReal && safeSlotRate) || heldRate;
  const safeLag = foreseen.longerLag(safeSlotRate, worstMs) ?? null;
  const safePeriod = (safeSlotRate > 0 && periodAt(safeSlotRate) !== periodAt() && periodAt()) || null;
  const hasOwnPeriod = last?.run !== undefined && periodAt(asked) !== periodAt();
  const atAsked = hasOwnPeriod
    ? await foresee(withoutFiles(withTableSizes(found, job)), found, hooks)
    : foreseen;
  const coverMs = atAsked.coverMs(asked ?? maxSlotRate);
  const findings = {
    maxSlotRate,
    safeSlotRate,
    safeLag,
    safePeriod,
    host,
    stalls: { worstMs, coverMs, marginMs: coverMs - worstMs },
    run,
  };
  const failure = asked === undefined ? run.failure : judge(asked, findings, last?.refusal);
  return {
    options: job.options,
    maxSlotRate,
    modelLimit: foreseen.limit,
    limit:
      slowClockHz === null ? limitOf(foreseen, modelRate, isReal ? maxSlotRate : modelRate) : 'device clock',
    safeSlotRate,
    safeLag,
    safePeriod,
    host,
    stalls: findings.stalls,
    roundTripMs: found.roundTripMs,
    slotRate: asked ?? null,
    passed: asked === undefined ? null : failure === undefined,
    phaseTiming: run.device.phaseTiming,
    run,
    ...(failure !== undefined && { failure }),
  };
}

/** An emulated device is built to fit the job. Any other device sets the job's size. */
async function surveyFor(job: DeviceJob, { warn, readProgress }: TimingHooks): Promise<Survey> {
  if (job.target.kind === 'emulated') {
    const { ports, close } = await openTraffic(job.traffic, { readProgress });
    close?.();
    return survey(job, ports);
  }
  const found = await survey(job);
  if (job.planning.snapshots && job.traffic.source === 'ports') {
    warn?.(
      'the long run is foreseen from the traffic options, so make them describe what enters at the pins',
    );
  }
  return found;
}

async function foresee(job: DeviceJob, found: Survey, hooks: TimingHooks): Promise<Forecast> {
  const sized = { ...job, traffic: { ...job.traffic, ports: found.identity.ports } };
  const shape = await prepareScenario(sized, { readProgress: hooks.readProgress });
  shape.close();
  const foreseen = await forecast(sized, shape, found, hooks);
  checkNotStopped(hooks);
  return foreseen;
}

/** A rate that cannot even be run fails, and is no mistake of the user's. */
async function runAsked(
  job: DeviceJob,
  asked: number,
  { identity }: Survey,
  hooks: TimingHooks,
): Promise<{ run?: RunResult; refusal?: string }> {
  const fabric = fabricRate(job, identity);
  if (asked > fabric) return { refusal: `the fabric runs at most ${formatNumber(fabric)} slots/s` };
  try {
    return { run: await runLast(job, asked, hooks) };
  } catch (error) {
    if (error instanceof LagTooShort) return { refusal: error.message };
    throw error;
  }
}

function runLast(job: DeviceJob, slotRate: number, hooks: TimingHooks): Promise<RunResult> {
  return withWarnings(hooks, (hooks) => runAt(job, slotRate, hooks));
}

function limitOf({ host, limit }: Forecast, modelRate: number, reached: number): TimingResult['limit'] {
  if (host.maxSlotRate < modelRate && host.maxSlotRate <= reached) return 'host compute';
  return reached < 0.95 * modelRate ? 'host stalls' : limit;
}
