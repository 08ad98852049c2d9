import { LagTooShort } from '../../control/controller/lag.js';
import { InputError } from '../../support/errors.js';
import { formatNumber } from '../../support/format.js';
import { type Warned, withWarnings } from '../../support/warnings.js';
import { isEmulated } from '../device/open-link.js';
import {
  type DeviceHooks,
  type DeviceRunOptions,
  type DeviceSettings,
  resolveDeviceRun,
} from '../device/options.js';
import { fabricRate } from '../device/real-time.js';
import type { RunResult } from '../device/result.js';
import { prepareScenario } from '../scenario.js';
import { type Forecast, forecast } from './forecast.js';
import type { TimingResult } from './result.js';
import { type Survey, survey } from './survey.js';
import { checkNotStopped, confirmRate, runAt } from './trials.js';
import { judge } from './verdict.js';

export type { TimingResult };

/** How long a trial on a real link lasts, unless the options say. */
const TRIAL_SECONDS = 3;

/** Finds the highest slot rate that a job holds in the long run, and passes or fails `slotRate`. */
export function timing(options: DeviceRunOptions = {}, hooks: DeviceHooks = {}): Promise<TimingResult> {
  return withWarnings(hooks, async (hooks) => {
    const settings = resolveDeviceRun(options, hooks);
    if (options.trace === '-') throw new InputError('timing reads the trace many times; give a file');
    if (settings.duration === Infinity)
      throw new InputError('timing runs many times; give --duration a time');
    const isTimed = !isEmulated(settings.link.device) && settings.length.slots === undefined;
    return measure(isTimed ? { ...settings, duration: settings.duration ?? TRIAL_SECONDS } : settings, hooks);
  });
}

async function measure(
  settings: DeviceSettings,
  hooks: DeviceHooks,
): Promise<Omit<TimingResult, keyof Warned>> {
  const { slotRate: asked, logs, record, link } = settings;
  const isReal = !isEmulated(link.device);
  const trial = { ...settings, logs: {}, record: undefined, link: { ...link, vcd: undefined } };
  const { found, foreseen } = await foresee(trial, hooks);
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

  const writesFiles = [...Object.values(logs), record, link.vcd].some((path) => path !== undefined);
  const last = asked === undefined ? undefined : await runAsked(settings, asked, found, hooks);
  const run = last?.run ?? (writesFiles ? await runLast(settings, best.slotRate, hooks) : best.run);
  for (const warning of run.warnings) hooks.warn?.(warning);

  const worstMs = Math.max(host.worstStallMs, best.stallMs, run.device.worstStallMs ?? 0);
  const { slowClockHz, clockHz } = best.run.device;
  const heldRate = Math.floor((best.slotRate * (slowClockHz ?? clockHz)) / clockHz);
  const safeSlotRate = Math.min(safeRate(worstMs), heldRate);
  if (isReal && safeSlotRate === 0)
    hooks.warn?.(`no rate rides out a stall of ${formatNumber(worstMs, 1)} ms`);
  const maxSlotRate = (isReal && safeSlotRate) || heldRate;
  const safeLag = foreseen.longerLag(safeSlotRate, worstMs) ?? null;
  const coverMs = foreseen.coverMs(asked ?? maxSlotRate);
  const findings = {
    maxSlotRate,
    safeSlotRate,
    safeLag,
    host,
    stalls: { worstMs, coverMs, marginMs: coverMs - worstMs },
    run,
  };
  const failure = asked === undefined ? run.failure : judge(asked, findings, last?.refusal);
  return {
    maxSlotRate,
    modelLimit: foreseen.limit,
    limit:
      slowClockHz === null ? limitOf(foreseen, modelRate, isReal ? maxSlotRate : modelRate) : 'device clock',
    safeSlotRate,
    safeLag,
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
async function foresee(
  settings: DeviceSettings,
  hooks: DeviceHooks,
): Promise<{ found: Survey; foreseen: Forecast }> {
  const real = isEmulated(settings.link.device) ? undefined : await survey(settings);
  if (real && settings.snapshots && settings.traffic.source === 'ports') {
    hooks.warn?.(
      'the long run is foreseen from the traffic options, so make them describe what enters at the pins',
    );
  }
  const sized = real
    ? { ...settings, traffic: { ...settings.traffic, ports: real.identity.ports } }
    : settings;
  const shape = await prepareScenario(sized);
  shape.close();
  const found = real ?? (await survey(settings, shape.ports));
  const foreseen = await forecast(sized, shape, found, hooks);
  checkNotStopped(hooks);
  return { found, foreseen };
}

/** A rate that cannot even be run fails, and is no mistake of the user's. */
async function runAsked(
  settings: DeviceSettings,
  asked: number,
  { identity }: Survey,
  hooks: DeviceHooks,
): Promise<{ run?: RunResult; refusal?: string }> {
  const fabric = fabricRate(settings, identity);
  if (asked > fabric) return { refusal: `the fabric runs at most ${formatNumber(fabric)} slots/s` };
  try {
    return { run: await runLast(settings, asked, hooks) };
  } catch (error) {
    if (error instanceof LagTooShort) return { refusal: error.message };
    throw error;
  }
}

function runLast(settings: DeviceSettings, slotRate: number, hooks: DeviceHooks): Promise<RunResult> {
  return withWarnings({ ...hooks, progress: undefined }, (hooks) => runAt(settings, slotRate, hooks));
}

function limitOf({ host, limit }: Forecast, modelRate: number, reached: number): TimingResult['limit'] {
  if (host.maxSlotRate < modelRate && host.maxSlotRate <= reached) return 'host compute';
  return reached < 0.95 * modelRate ? 'host stalls' : limit;
}
