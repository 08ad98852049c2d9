import { randomInt } from 'node:crypto';
import { Connection } from '../../control/controller/connection.js';
import { handshake } from '../../control/controller/handshake.js';
import { ENDLESS_SLOTS, type Job } from '../../control/controller/job.js';
import type { LinePort } from '../../control/controller/line-port.js';
import type { RunLoop } from '../../control/controller/run-loop.js';
import { RunError } from '../../support/errors.js';
import { counted, formatNumber } from '../../support/format.js';
import type { Identity } from '../../wire/protocol/reports.js';
import type { RunView } from '../hooks.js';
import type { RunSetup, SimulationResult } from '../result.js';
import type { Scenario } from '../scenario.js';
import { deviceFigures, type Progress } from './device-figures.js';
import { lengthOf, startTimer } from './duration.js';
import { checkFit } from './fit.js';
import { isEmulated } from './open-link.js';
import type { DeviceHooks, DeviceSettings } from './options.js';
import type { AnyRunResult, RunResult } from './result.js';
import { steer } from './steering.js';

export interface DriveHooks extends DeviceHooks {
  /** For a search that only asks whether there is an underrun. */
  stopAtUnderrun?: boolean;
}

/** A fresh emulated device has no stale bytes to tell apart, and a fixed nonce lets its runs repeat exactly. */
export function chooseNonce(device?: string): number {
  return isEmulated(device) ? 1 : randomInt(2 ** 32);
}

/** Runs a scenario over an open port. `prepare` is given the device's ports and identity, if it has answered. */
export async function drive(
  port: LinePort,
  prepare: (ports?: number, identity?: Identity) => Promise<Scenario>,
  settings: DeviceSettings,
  hooks: DriveHooks = {},
): Promise<RunResult> {
  const progress: Progress = {};
  let scenario: Scenario | undefined;
  try {
    const identity = await handshake(port, chooseNonce(settings.link.device));
    checkFit(settings, identity, port.link.name);
    scenario = await prepare(identity.ports, identity);
    const { slotRate, guard } = settings;
    const job = { ...scenario, ...lengthOf(scenario.slots, settings), slotRate, guard };
    progress.connection = new Connection(port, identity);
    progress.steering = await steer(progress.connection, job, settings.lag, hooks.warn);
    await control(progress.connection, progress.steering.loop, job, progress, hooks);
  } catch (error) {
    if (!(error instanceof RunError)) {
      scenario?.close();
      throw error;
    }
    progress.failure = error.message;
  }
  scenario ??= await prepare();
  const { lag = scenario.lag, counted } = progress.steering ?? {};
  const result = scenario.finish(counted?.figures());
  const whole: RunResult = {
    ...result,
    lag,
    ...outsideTraffic(result, settings, hooks),
    ...deviceFigures(port, progress, settings, hooks),
  };
  if (!counted) return whole;
  const blind: AnyRunResult = { ...whole, maxQueue: null, queueSeries: counted.queueSeries(), voqs: null };
  // Only a run with `snapshots` gets here, and `run` gives such a one the wider type.
  return blind as RunResult;
}

/** The options say nothing of what enters at an outside device's pins, so the result gives what was counted. */
function outsideTraffic(
  { source, arrived, slots, ports }: SimulationResult,
  { link, traffic }: DeviceSettings,
  { warn }: DeviceHooks,
): Partial<RunSetup> {
  if (source !== 'ports' || isEmulated(link.device)) return {};
  if (traffic.pattern !== 'bernoulli')
    warn?.(`--traffic does nothing, since ${link.device} takes its cells from its pins`);
  return { traffic: 'outside', load: arrived / (ports * Math.max(slots, 1)) };
}

async function control(
  connection: Connection,
  controller: RunLoop,
  job: Job,
  progress: Progress,
  hooks: DriveHooks,
): Promise<void> {
  const { telemetry } = controller;
  const isTimeUp = startTimer(job, connection.port.link);
  hooks.watch?.(() => viewOf(connection, controller, job));
  let interrupted = false;
  progress.mismatch = await controller.run(() => {
    hooks.progress?.(controller.confirmed, job.slots >= ENDLESS_SLOTS ? undefined : job.slots);
    interrupted = hooks.signal?.aborted === true;
    return (
      interrupted ||
      isTimeUp(telemetry.underruns) ||
      (hooks.stopAtUnderrun === true && telemetry.underruns > 0)
    );
  });
  progress.audited = true;
  const { underruns, places } = telemetry;
  if (progress.mismatch) {
    progress.failure = progress.mismatch.message;
  } else if (interrupted && job.durationMs === undefined) {
    progress.failure = `interrupted after ${formatNumber(controller.confirmed)} slots; the crosspoints are open`;
  } else if (underruns > 0) {
    const phase = job.scheduler.timetable ? ` (${places[0].phase})` : '';
    progress.failure =
      `${counted(underruns, 'underrun')}, the first before slot ` +
      `${formatNumber(places[0].slot)}${phase}; \`xbarctl timing\` finds the rate that holds` +
      (job.snapshots ? ', or try a longer --lag or --frame' : '');
  }
}

function viewOf({ identity, status }: Connection, { lengths, telemetry }: RunLoop, job: Job): RunView {
  const { ports, fifoWords } = identity;
  const { slot = 0, served = 0, fifoLevel = 0 } = status ?? {};
  const phase = job.scheduler.timetable?.phaseAt(slot);
  return { ports, slot, phase, lengths, served, fifoLevel, fifoWords, underruns: telemetry.underruns };
}
