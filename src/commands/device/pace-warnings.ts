import type { Connection } from '../../control/controller/connection.js';
import { formatNumber, formatPercent } from '../../support/format.js';
import type { RunHooks } from '../hooks.js';
import type { DeviceJob } from '../options/resolve.js';
import { isFromPins } from './fit.js';

/** A run that lost less than this share of its time, or less than so many seconds, is not worth a warning. */
const MUCH_WAITING = { share: 0.5, seconds: 0.1 };
/** A wire that was busy for less of the run than this did not hold the device up. The round trip did. */
const BUSY_SHARE = 0.5;

/** Says so if the link held the device up in a way that did not fail the run. */
export function warnOfPace(job: DeviceJob, connection: Connection, warn: RunHooks['warn']): void {
  for (const warning of [coasting(connection), waiting(job, connection)]) if (warning) warn?.(warning);
}

function coasting({ status, port }: Connection): string | undefined {
  if (!status?.coasted) return undefined;
  return (
    `${port.link.name} coasted for ${formatNumber(status.coasted)} of ${formatNumber(status.slot)} slots: its next ` +
    'table was late, so it played the last one on. The figures count those slots, so `simulate` will not repeat ' +
    'them. A longer --lag and --period ride out a later table'
  );
}

function waiting(job: DeviceJob, { status, identity, port, byteMs }: Connection): string | undefined {
  const { snapshots, autoLag, tables, lag } = job.planning;
  if (!status || job.pace.slotRate !== undefined || !(snapshots || isFromPins(job))) return undefined;
  // The link was then away, and not slow.
  if (status.tripped) return undefined;
  const share = status.waits / status.cycle;
  if (!(share >= MUCH_WAITING.share && status.waits >= MUCH_WAITING.seconds * identity.clockHz))
    return undefined;

  const runMs = (1000 * status.cycle) / identity.clockHz;
  const isWireBusy = Math.max(port.bytesSent, port.bytesReceived) * byteMs >= BUSY_SHARE * runMs;
  const isLagChosen = autoLag || (tables && lag === undefined);
  const waited = `${port.link.name} waited for the link ${formatPercent(share)} of the time`;
  if (!isWireBusy && !isLagChosen)
    return `${waited}; give --lag auto, so that it runs on while the host answers`;
  // A full wire is the usual pace of an experiment. It matters where real traffic is waiting.
  if (job.target.kind !== 'board' || !isFromPins(job)) return undefined;
  if (!tables)
    return `${waited}; --policy birkhoff needs far less of it${snapshots ? ', and so does a longer --period' : ''}`;
  return `${waited}; raise --period and --lag, or close other programs`;
}
