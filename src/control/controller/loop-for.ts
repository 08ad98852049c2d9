import type { SnapshotStatistics } from '../../measure/statistics/snapshot-statistics.js';
import type { Connection } from './connection.js';
import { Controller } from './controller.js';
import type { Job } from './job.js';
import { RunLoop } from './run-loop.js';
import { BlindWordSource } from './snapshots/blind-word-source.js';
import { MirroredWordSource } from './snapshots/mirrored-word-source.js';

/** The loop that suits a job. A snapshot job whose cells the host will not see has its figures `counted` instead. */
export function loopFor(connection: Connection, job: Job, counted?: SnapshotStatistics): RunLoop {
  if (!job.snapshots) return new Controller(connection, job);
  const setup = { ...job.snapshots, lag: job.lag };
  return new RunLoop(connection, job, (emit) =>
    counted
      ? new BlindWordSource(connection, job, setup, counted, emit)
      : new MirroredWordSource(connection, job, setup, emit),
  );
}
