import { Connection } from '../../control/controller/connection.js';
import { handshake, measureRoundTrip } from '../../control/controller/handshake.js';
import { ENDLESS_SLOTS, type Job } from '../../control/controller/job.js';
import type { LinePort } from '../../control/controller/line-port.js';
import { loopFor } from '../../control/controller/loop-for.js';
import type { RunLoop } from '../../control/controller/run-loop.js';
import { SnapshotStatistics } from '../../measure/statistics/snapshot-statistics.js';
import { RunError } from '../../support/errors.js';
import { counted, formatNumber } from '../../support/format.js';
import type { Unwarned } from '../../support/warnings.js';
import type { DeviceHooks, RunView } from '../hooks.js';
import type { DeviceJob } from '../options/resolve.js';
import { isCutShort, startTimer } from '../run-length.js';
import type { Scenario } from '../scenario.js';
import { deviceFigures, type Reached } from './device-figures.js';
import { checkFit } from './fit.js';
import { type Greeted, needsRoundTrip, snapshotLag } from './lag-choice.js';
import { chooseNonce } from './open-link.js';
import type { RunResult } from './result.js';

export interface DriveHooks extends DeviceHooks {
  /** For a search that only asks whether there is an underrun. */
  stopAtUnderrun?: boolean;
}

/** Runs a job over an open port. `prepare` is told of the device, if it has answered. */
export async function drive(
  port: LinePort,
  prepare: (device?: Greeted) => Promise<Scenario>,
  job: DeviceJob,
  hooks: DriveHooks = {},
): Promise<Unwarned<RunResult>> {
  const reached: Reached = {};
  let scenario: Scenario | undefined;
  try {
    const device = await greet(port, job);
    scenario = await prepare(device);
    const { snapshots, source, warmup } = scenario;
    reached.lag = snapshots ? snapshotLag(job, device, snapshots.period, hooks.warn) : scenario.lag;
    if (snapshots && source === 'ports') reached.counted = new SnapshotStatistics(warmup, snapshots.period);
    const planned = { ...scenario, lag: reached.lag };
    reached.connection = new Connection(port, device.identity);
    reached.loop = loopFor(reached.connection, planned, reached.counted);
    scenario.files.begin();
    await control(reached.connection, reached.loop, planned, reached, hooks);
  } catch (error) {
    if (!(error instanceof RunError)) {
      scenario?.close();
      throw error;
    }
    reached.failure = error.message;
  }
  scenario ??= await prepare();
  const { lag, failure, counted } = reached;
  const figures = scenario.finish({ lag, failure, counted: counted?.figures() });
  const unseen = counted && { maxQueue: null, queueSeries: counted.queueSeries(), voqs: null };
  // Only a run with `snapshots` has cells that go unseen, and `run` gives such a one the wider type.
  return { ...figures, ...(unseen as object), ...deviceFigures(port, reached, job, hooks) };
}

async function greet(port: LinePort, job: DeviceJob): Promise<Greeted> {
  const identity = await handshake(port, chooseNonce(job.target));
  checkFit(job, identity, port.link.name);
  return {
    identity,
    roundTripMs: needsRoundTrip(job) ? await measureRoundTrip(port, identity.nonce) : undefined,
  };
}

async function control(
  connection: Connection,
  loop: RunLoop,
  job: Job,
  reached: Reached,
  hooks: DriveHooks,
): Promise<void> {
  const { telemetry } = loop;
  const isTimeUp = startTimer(job, connection.port.link);
  hooks.watch?.(() => viewOf(connection, loop, job));
  let interrupted = false;
  reached.mismatch = await loop.run(() => {
    hooks.progress?.(loop.confirmed, job.slots >= ENDLESS_SLOTS ? undefined : job.slots);
    interrupted = hooks.signal?.aborted === true;
    return (
      interrupted ||
      isTimeUp(telemetry.underruns) ||
      (hooks.stopAtUnderrun === true && telemetry.underruns > 0)
    );
  });
  reached.audited = true;
  const { underruns, places } = telemetry;
  if (reached.mismatch) {
    reached.failure = reached.mismatch.message;
  } else if (isCutShort(job, interrupted)) {
    reached.failure = `interrupted after ${formatNumber(loop.confirmed)} slots; the crosspoints are open`;
  } else if (underruns > 0) {
    const phase = job.scheduler.timetable ? ` (${places[0].phase})` : '';
    reached.failure =
      `${counted(underruns, 'underrun')}, the first before slot ` +
      `${formatNumber(places[0].slot)}${phase}; \`xbarctl timing\` finds the rate that holds` +
      (job.snapshots ? ', or try a longer --lag or --period' : '');
  }
}

function viewOf({ identity, status }: Connection, { lengths, telemetry }: RunLoop, job: Job): RunView {
  const { ports, fifoWords } = identity;
  const { slot = 0, served = 0, fifoLevel = 0 } = status ?? {};
  const phase = job.scheduler.timetable?.phaseAt(slot);
  return { ports, slot, phase, lengths, served, fifoLevel, fifoWords, underruns: telemetry.underruns };
}
