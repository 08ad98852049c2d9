import { checkTableFits } from '../../control/controller/entry-writer.js';
import { arrivalsRate, checkLagCovers, chooseSlotLag, HOST_PAUSE_MS } from '../../control/controller/lag.js';
import {
  checkSnapshotLag,
  chooseLag,
  leastPeriodMs,
  type PeriodShape,
  wordMs,
} from '../../control/controller/snapshots/lag.js';
import { chooseTablePeriod, chooseTableWords } from '../../control/controller/snapshots/table-sizes.js';
import { spellSettings } from '../../scheduling/policies/variant.js';
import type { SnapshotSetup } from '../../scheduling/snapshots/scheduler.js';
import { InputError } from '../../support/errors.js';
import { counted, formatNumber } from '../../support/format.js';
import type { Identity } from '../../wire/protocol/reports.js';
import type { RunHooks } from '../hooks.js';
import type { DeviceJob } from '../options/resolve.js';
import { isOnPins } from '../options/table.js';
import type { Scenario } from '../scenario.js';
import { fabricRate } from './fit.js';

/** On even traffic, a table of any use has so many turns for each VOQ. */
const LEAST_TURNS = 4;

/** A device that has answered. The round trip is measured only for a job whose lag must cover it. */
export interface Greeted {
  identity: Identity;
  roundTripMs?: number;
}

export function needsRoundTrip(job: DeviceJob): boolean {
  const { snapshots, tables, autoLag } = job.planning;
  return tables || ((autoLag || job.pace.slotRate !== undefined) && (snapshots || isOnPins(job.traffic)));
}

/** The job with what it left to the device filled in, as far as that can be done before its policy is made. */
export function fittedTo(device: Greeted, given: DeviceJob): DeviceJob {
  const job = withTableSizes(device, given);
  const shape = tableShapeOf(job);
  return {
    ...job,
    traffic: { ...job.traffic, ports: device.identity.ports },
    planning: { ...job.planning, lag: shape ? snapshotLag(job, device, shape) : slotLag(job, device) },
  };
}

/** The rest of it, now that the policy has given its period. */
export function linkedTo(
  device: Greeted,
  job: DeviceJob,
  scenario: Scenario,
  warn?: RunHooks['warn'],
): Scenario {
  const { snapshots } = scenario;
  if (!snapshots) return scenario;
  const { source } = job.traffic;
  const hasTables = snapshots.tableWords !== undefined;
  if (hasTables) checkCountsLast(snapshots.period, device.identity);
  warnOfShortTable(job, snapshots, warn);
  // In lockstep only a board's frames keep coming while the device waits. Any other source waits with it.
  const losesByWaiting =
    job.pace.slotRate !== undefined || (source === 'packets' && job.target.kind === 'board');
  return {
    ...scenario,
    lag: snapshotLag(job, device, snapshots, warn),
    coasting: hasTables && isOnPins(job.traffic) && losesByWaiting,
  };
}

/** Gives `birkhoff` the table and the period that suit the link, unless the user has. */
export function withTableSizes({ identity, roundTripMs = 0 }: Greeted, job: DeviceJob): DeviceJob {
  const { policy } = job.planning;
  if (!policy.entry.needs?.tables) return job;
  const { slotRate } = job.pace;
  const periodMs = slotRate && policy.settings.period && (1000 * policy.settings.period) / slotRate;
  const table = Number(policy.own.table ?? chooseTableWords(identity, periodMs));
  if (job.traffic.source !== 'host') checkTableFits(table, identity.fifoWords);
  const chosen = chooseTablePeriod(slotRate ?? lockstepRate(job, identity), roundTripMs, identity, table);
  const { period = Math.min(chosen, longestPeriod(identity)) } = policy.settings;
  const own = { ...policy.own, table };
  return {
    ...job,
    planning: { ...job.planning, policy: { ...policy, own, settings: { ...policy.settings, period } } },
    options: { ...job.options, policy: policy.entry.name + spellSettings(own), period },
  };
}

function tableShapeOf({ planning: { policy } }: DeviceJob): PeriodShape | undefined {
  const { entry, settings, own } = policy;
  return entry.needs?.tables && { period: Number(settings.period), tableWords: Number(own.table) };
}

function warnOfShortTable(
  { planning: { policy } }: DeviceJob,
  { ports, tableWords = 0 }: SnapshotSetup,
  warn: RunHooks['warn'],
): void {
  if (!policy.entry.needs?.tables || policy.own.table || tableWords >= LEAST_TURNS * ports) return;
  warn?.(
    `the FIFO and the period allow a table of only ${counted(tableWords, 'word')}, too few to follow the rates ` +
      `closely; raise --fifo-words${policy.settings.period ? ' or --period' : ''}`,
  );
}

/** A VOQ may get a cell in every slot of a period, and its count must not wrap. */
function longestPeriod({ arrivalBits }: Identity): number {
  return 2 ** arrivalBits - 1;
}

function checkCountsLast(period: number, identity: Identity): void {
  if (period <= longestPeriod(identity)) return;
  throw new InputError(
    `--period ${period} is longer than the device can count arrivals for; the most is ${longestPeriod(identity)}`,
  );
}

/** The rate to plan for without a slot clock: the fabric's, or the wire's if it has to carry the cells. */
function lockstepRate(job: DeviceJob, identity: Identity): number {
  return Math.min(
    fabricRate(job, identity),
    job.traffic.source === 'host' ? 1000 / wordMs(identity) : Infinity,
  );
}

/** The lag of a job whose policy hears of each arrival: the user's, or one that suits the link. */
function slotLag(job: DeviceJob, { identity, roundTripMs }: Greeted): number | undefined {
  const { slotRate } = job.pace;
  if (job.planning.snapshots || !isOnPins(job.traffic)) return job.planning.lag;
  const { autoLag } = job.planning;
  const rate = slotRate ?? (autoLag ? Math.min(lockstepRate(job, identity), arrivalsRate(identity)) : 0);
  const waitMs = (roundTripMs ?? 0) + (autoLag ? HOST_PAUSE_MS : 0);
  const { lag = chooseSlotLag(rate, waitMs, identity) } = job.planning;
  if (slotRate !== undefined && roundTripMs !== undefined)
    checkLagCovers(lag, slotRate, roundTripMs, identity);
  return lag;
}

/** The lag of a snapshot job: the user's, or one that suits the link if its round trip was measured. */
function snapshotLag(
  job: DeviceJob,
  { identity, roundTripMs }: Greeted,
  shape: PeriodShape,
  warn?: RunHooks['warn'],
): number {
  const { lag } = job.planning;
  const { slotRate } = job.pace;
  if (roundTripMs === undefined) return lag ?? 0;
  const { period, tableWords } = shape;
  const periodMs = leastPeriodMs(roundTripMs, identity, tableWords !== undefined);
  if (slotRate === undefined) {
    const rate = Math.min(lockstepRate(job, identity), (1000 * period) / periodMs);
    // The host marks no more snapshots ahead than the device keeps, so a longer lag would gain nothing.
    return lag ?? Math.min(chooseLag(rate, roundTripMs, identity, shape), identity.snapshotsKept * period);
  }
  if (lag !== undefined) checkSnapshotLag(lag, slotRate, roundTripMs, identity, shape);
  const least = Math.ceil((periodMs * slotRate) / 1000);
  if (period < least) {
    warn?.(
      `at ${formatNumber(slotRate)} slots/s this link cannot bring a snapshot every ${formatNumber(period)} slots, ` +
        `so expect ${tableWords ? 'late tables' : 'underruns'}; raise --period above ${formatNumber(least)}`,
    );
  }
  return lag ?? chooseLag(slotRate, roundTripMs, identity, shape);
}
