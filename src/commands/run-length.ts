import { ENDLESS_SLOTS, type Job } from '../control/controller/job.js';
import { rotationSlots } from '../scheduling/policies/slow-switch.js';
import { loadFactor } from '../scheduling/policies/stz-lengths.js';
import { InputError } from '../support/errors.js';
import { formatNumber } from '../support/format.js';
import { MAX_QUEUED } from '../switch/fifo-bank.js';
import { type DrawnFlows, MOST_CELLS, slotsForFlows } from '../traffic/traces/cdf-run-length.js';
import type { RunHooks } from './hooks.js';

const LEAST_SLOTS = 10_000;
const LEAST_PERIODS = 8;
const LEAST_ROTATIONS = 100;
/** The cells a slot by which a port may fall behind while uneven traffic is taken for even, with a margin. */
const BLIND_SHORTFALL = { withFill: 0.25, without: 1.25 };

interface RunShape {
  ports: number;
  load: number;
  /** 1 for a policy that does not batch. */
  period: number;
  /** The slots for which the policy lets cells gather before it serves any. */
  gathering: number;
  /** The slots for which the policy runs before it has heard of the traffic, if it needs to hear. */
  blindStart?: number;
  deviceFill?: boolean;
  /** False for a trace that ends. */
  endless: boolean;
  transfers?: DrawnFlows;
  /** The dark slots of each reconfiguration, on a slow switch. */
  reconfig?: number;
}

/** Fills in `slots` and `warmup`. Infinite slots mean until the traffic has drained. */
export function runLength(
  options: { slots?: number; warmup?: number },
  shape: RunShape,
  { warn }: RunHooks,
): { slots: number; warmup: number } {
  const { ports, load, period, gathering, endless } = shape;
  if (!endless) return { slots: options.slots ?? Infinity, warmup: options.warmup ?? 0 };

  const slots = options.slots ?? (options.warmup ?? 0) + defaultSlots(shape);
  const gathered = ports * load * Math.min(slots, gathering);
  if (gathered > MAX_QUEUED) {
    throw new InputError(
      `this run would queue ${formatNumber(gathered)} cells, past the limit of ${formatNumber(MAX_QUEUED)}; lower --ports, --constants or --slots`,
    );
  }
  if (period > 1 && slots < 2 * period) {
    warn?.(
      `${formatNumber(slots)} slots are less than two periods of ${formatNumber(period)}, so the queue has not settled; raise --slots`,
    );
  }
  const tenth = Math.floor(slots / 10);
  const unsettled = Math.max(tenth, Math.min(settlingSlots(shape), slots / 2));
  return { slots, warmup: options.warmup ?? (slots < 2 * period ? tenth : roundUp(unsettled, period)) };
}

/**
 * Whether a queue that was still growing at the end of a run is unstable. Below load 1, a CDF's long flows
 * fill and empty it over longer than most runs last, so it counts only past what those flows can explain.
 */
export function isUnstable(
  { unstable, queued, ports, load }: { unstable: boolean; queued: number; ports: number; load: number },
  transfers: DrawnFlows | undefined,
  { warn }: RunHooks,
): boolean {
  if (!unstable || !transfers?.typicalCells || load >= 1) return unstable;
  // Twice the mean queue of blind round-robin, under which each VOQ is an M/G/1 queue at this load.
  if (queued > (ports * ports * transfers.typicalCells) / (1 - load)) return true;
  warn?.(
    'the queue was still growing at the end, by no more than long flows explain; raise --slots for a steady mean',
  );
  return false;
}

/** The slots in `seconds`, where both are given and the time has an end. */
export function slotsIn(seconds = Infinity, slotRate = Infinity): number | undefined {
  const slots = Math.max(1, Math.round(seconds * slotRate));
  return slots < ENDLESS_SLOTS ? slots : undefined;
}

/**
 * Returns a test of whether a job has had its time, from now on `clock`. A job that is counted in slots ends
 * by itself, unless underruns have made it late.
 */
export function startTimer(
  { durationMs = Infinity, slots }: Job,
  clock: { now(): number },
): (underruns: number) => boolean {
  const end = clock.now() + durationMs;
  return (underruns) => (slots >= ENDLESS_SLOTS || underruns > 0) && clock.now() >= end;
}

/** Under `--duration`, Ctrl-C is a normal end. */
export function isCutShort({ durationMs }: Job, interrupted: boolean): boolean {
  return interrupted && durationMs === undefined;
}

/** A blind start leaves a backlog, which drains only as fast as the load leaves room. */
function settlingSlots({ blindStart = 0, load, deviceFill }: RunShape): number {
  const shortfall = deviceFill ? BLIND_SHORTFALL.withFill : BLIND_SHORTFALL.without;
  return Math.round(blindStart * (2 + shortfall / Math.max(1 - load, 0.01)));
}

function defaultSlots(shape: RunShape): number {
  const { ports, load, period, transfers, reconfig } = shape;
  // A queue takes in the order of 1/(1 - load)² slots to forget its past.
  const settling = load < 1 ? Math.round(100 * loadFactor(1, load) ** 2) : 0;
  const rotations = reconfig ? LEAST_ROTATIONS * rotationSlots(ports, load, reconfig) : 0;
  const most = Math.floor(MOST_CELLS / ports);
  const usual = Math.min(
    most,
    Math.max(
      LEAST_SLOTS,
      rotations,
      2 * settlingSlots(shape),
      period > 1 ? LEAST_PERIODS * period : settling,
    ),
  );
  const wanted = roundUp(transfers ? slotsForFlows(transfers, ports, usual) : usual, period);
  return Math.min(wanted, most < period ? most : most - (most % period));
}

function roundUp(slots: number, period: number): number {
  return Math.ceil(slots / period) * period;
}
