import { checkLagCovers, leastLag } from '../../control/controller/lag.js';
import { checkSnapshotLag, chooseLag, leastPeriod } from '../../control/controller/snapshots/lag.js';
import { formatNumber } from '../../support/format.js';
import type { Identity } from '../../wire/protocol/reports.js';
import type { RunHooks } from '../hooks.js';
import type { DeviceJob } from '../options/resolve.js';
import { isFromPins } from './fit.js';

/** Enough for a USB serial link in lockstep. */
const PACKET_LAG = 63;

/** A device that has answered. The round trip is measured only for a job whose lag must cover it. */
export interface Greeted {
  identity: Identity;
  roundTripMs?: number;
}

export function needsRoundTrip(job: DeviceJob): boolean {
  return job.pace.slotRate !== undefined && (job.planning.snapshots || isFromPins(job));
}

/** The job with what it left to the device filled in. */
export function fittedTo(device: Greeted, job: DeviceJob): DeviceJob {
  return {
    ...job,
    traffic: { ...job.traffic, ports: device.identity.ports },
    planning: { ...job.planning, lag: slotLag(job, device) },
  };
}

/** The lag of a job whose policy hears of each arrival: the user's, or for frames one that suits the device. */
function slotLag(job: DeviceJob, { identity, roundTripMs }: Greeted): number | undefined {
  const { slotRate } = job.pace;
  if (job.planning.snapshots || !isFromPins(job)) return job.planning.lag;
  const isTimed = slotRate !== undefined && roundTripMs !== undefined;
  const least = isTimed ? leastLag(slotRate, roundTripMs, identity) : 0;
  const { lag = Math.min(Math.max(PACKET_LAG, least), identity.fifoWords - 1) } = job.planning;
  if (isTimed) checkLagCovers(lag, slotRate, roundTripMs, identity);
  return lag;
}

/** The lag of a snapshot job: the user's, or in real time one that suits the link. */
export function snapshotLag(
  { planning: { lag }, pace: { slotRate } }: DeviceJob,
  { identity, roundTripMs }: Greeted,
  period: number,
  warn?: RunHooks['warn'],
): number {
  if (slotRate === undefined || roundTripMs === undefined) return lag ?? 0;
  if (lag !== undefined) checkSnapshotLag(lag, slotRate, roundTripMs, identity, period);
  const least = leastPeriod(slotRate, roundTripMs, identity);
  if (period < least) {
    warn?.(
      `at ${formatNumber(slotRate)} slots/s this link cannot bring a snapshot every ${formatNumber(period)} slots, ` +
        `so expect underruns; raise --period above ${formatNumber(least)}`,
    );
  }
  return lag ?? chooseLag(slotRate, roundTripMs, identity, period);
}
