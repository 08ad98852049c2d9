import type { Connection } from '../../control/controller/connection.js';
import { Controller } from '../../control/controller/controller.js';
import { measureRoundTrip } from '../../control/controller/handshake.js';
import type { Job } from '../../control/controller/job.js';
import { checkLagCovers } from '../../control/controller/lag.js';
import { RunLoop } from '../../control/controller/run-loop.js';
import { BlindWordSource } from '../../control/controller/snapshots/blind-word-source.js';
import { checkSnapshotLag, chooseLag, leastPeriod } from '../../control/controller/snapshots/lag.js';
import { MirroredWordSource } from '../../control/controller/snapshots/mirrored-word-source.js';
import { SnapshotStatistics } from '../../measure/statistics/snapshot-statistics.js';
import { SnapshotScheduler } from '../../scheduling/snapshots/scheduler.js';
import { formatNumber } from '../../support/format.js';
import type { RunHooks } from '../hooks.js';

/** The controller that suits a job. */
export interface Steering {
  loop: RunLoop;
  lag: number;
  /** Set if the host will not see the cells. It then has the run's figures. */
  counted?: SnapshotStatistics;
}

/** `givenLag` is the user's. Without one, a snapshot run in real time gets a lag that suits the link. */
export async function steer(
  connection: Connection,
  job: Job & { warmup: number },
  givenLag?: number,
  warn?: RunHooks['warn'],
): Promise<Steering> {
  const { port, identity } = connection;
  const { scheduler, source, slotRate } = job;
  const roundTrip = (): Promise<number> => measureRoundTrip(port, identity.nonce);
  let { lag } = job;
  if (!(scheduler instanceof SnapshotScheduler)) {
    if (source === 'ports' && slotRate !== undefined)
      checkLagCovers(lag, slotRate, await roundTrip(), identity);
    return { loop: new Controller(connection, job), lag };
  }

  const { snapshotPeriod: frame } = scheduler;
  if (slotRate !== undefined) {
    const roundTripMs = await roundTrip();
    if (givenLag === undefined) lag = chooseLag(slotRate, roundTripMs, identity, frame);
    else checkSnapshotLag(lag, slotRate, roundTripMs, identity, frame);
    const least = leastPeriod(slotRate, roundTripMs, identity);
    if (frame < least) {
      warn?.(
        `at ${formatNumber(slotRate)} slots/s this link cannot bring a snapshot every ${formatNumber(frame)} slots, ` +
          `so expect underruns; raise --frame above ${formatNumber(least)}`,
      );
    }
  }
  const setup = { ...scheduler.setup, lag };
  const counted = source === 'ports' ? new SnapshotStatistics(job.warmup, frame) : undefined;
  const loop = new RunLoop(connection, job, (emit) =>
    counted
      ? new BlindWordSource(connection, job, setup, counted, emit)
      : new MirroredWordSource(connection, job, setup, emit),
  );
  return { loop, lag, counted };
}
