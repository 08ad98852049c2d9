import type { Connection } from '../../control/controller/connection.js';
import { formatNumber, formatPercent } from '../../support/format.js';
import type { Identity } from '../../wire/protocol/reports.js';
import type { RunHooks } from '../hooks.js';
import type { DeviceJob } from '../options/resolve.js';
import { isOnPins } from '../options/table.js';

/** A run that lost less than this share of its time, or less than so many milliseconds, is not worth a warning. */
const MUCH_WAITING = { share: 0.5, ms: 100 };
/** If the two directions together were busy for less of the run than this, the round trip held the device up. */
const BUSY_SHARE = 0.8;

/** Says so if the link held the device up in a way that did not fail the run. `period` is that of its snapshots. */
export function warnOfPace(
  job: DeviceJob,
  connection: Connection,
  warn: RunHooks['warn'],
  period = Infinity,
): void {
  for (const warning of [coasting(connection), waiting(job, connection, period)])
    if (warning) warn?.(warning);
}

function coasting({ status, port }: Connection): string | undefined {
  if (!status?.coasted) return undefined;
  return (
    `${port.link.name} coasted for ${formatNumber(status.coasted)} of ${formatNumber(status.slot)} slots: its next ` +
    'table was late, so it played the last one on. The figures count those slots, so `simulate` will not repeat ' +
    'them. A longer --lag and --period ride out a later table'
  );
}

function waiting(job: DeviceJob, connection: Connection, period: number): string | undefined {
  const { status, identity, port, byteMs } = connection;
  // After the watchdog, the link was away and not slow.
  if (!status || status.tripped || job.pace.slotRate !== undefined) return undefined;
  const [runMs, waitedMs] = [status.cycle, status.waits].map((clocks) => (1000 * clocks) / identity.clockHz);
  if (waitedMs < Math.max(MUCH_WAITING.share * runMs, MUCH_WAITING.ms)) return undefined;

  const isWireFull = (port.bytesSent + port.bytesReceived) * byteMs >= BUSY_SHARE * runMs;
  const remedy = isWireFull ? remedyForWire(job) : remedyForRoundTrip(job, identity, period);
  return (
    remedy &&
    `${port.link.name} waited for the link ${formatPercent(waitedMs / runMs)} of the time; ${remedy}`
  );
}

/** A full wire is the usual pace of an experiment. It matters only where real traffic is waiting. */
function remedyForWire(job: DeviceJob): string | undefined {
  if (job.target.kind !== 'board' || !isOnPins(job.traffic)) return undefined;
  if (job.planning.tables) return 'the wire is full, so raise --period';
  return `the wire is full, so ${job.planning.snapshots ? 'raise --period, or ' : ''}give --policy birkhoff`;
}

function remedyForRoundTrip(
  job: DeviceJob,
  { fifoWords, snapshotsKept }: Identity,
  period: number,
): string | undefined {
  const { snapshots, autoLag, tables, lag } = job.planning;
  if (!snapshots && !isOnPins(job.traffic)) return undefined;
  const isChosen = autoLag || (tables && lag === undefined);
  const mostLag = snapshots ? snapshotsKept * period : fifoWords - 1;
  if (!isChosen && (lag ?? 0) < mostLag) return 'give --lag auto, so that it runs on while the host answers';
  return snapshots
    ? 'raise --period, so that the host can plan further ahead'
    : 'give --snapshots, which allows a longer lag';
}
