import { InputError } from '../../support/errors.js';
import { formatNumber } from '../../support/format.js';
import { type Identity, STATUS_BYTES } from '../../wire/protocol/reports.js';

/** A hello and its answer, which are in the measured round trip. */
export const GREETING_BYTES = 23 + 83;
export const POLL_BYTES = 14;
const LINE_BYTES = 14;
/** Bytes reach the host in batches, and the host takes a moment. */
export const TURNAROUND_MS = 0.25;
/** Covers a garbage collection, or one tick of Windows' timers. */
export const HOST_PAUSE_MS = 16;
/** Enough for a USB serial link in lockstep. */
const USUAL_LAG = 63;

/** Refused because the slot clock would outrun the arrivals' way to the host and the word's way back. */
export class LagTooShort extends InputError {}

/** The report of one slot's arrivals. */
export function arrivalsBytes(ports: number): number {
  return 17 + ports * Math.ceil(ports / 4);
}

/** The slots a second at which the wire could bring those reports. */
export function arrivalsRate({ ports, baud }: Identity): number {
  return baud / 10 / arrivalsBytes(ports);
}

/** The device keeps the arrivals of as many slots as its FIFO has words, in case a report is lost. */
export function checkLagFits(lag: number, { fifoWords }: Identity): void {
  if (lag < fifoWords) return;
  throw new InputError(`--lag ${lag} is more than the device can remember; the most is ${fifoWords - 1}`);
}

/** The lag that a slot's arrivals need to reach the host, and its word to come back. */
function leastLag(slotRate: number, roundTripMs: number, identity: Identity): number {
  return Math.ceil((loopMs(roundTripMs, identity) * slotRate) / 1000);
}

/** A lag that covers a wait of `waitMs` for the host, as far as the device allows. */
export function chooseSlotLag(slotRate: number, waitMs: number, identity: Identity): number {
  return Math.min(Math.max(USUAL_LAG, leastLag(slotRate, waitMs, identity)), identity.fifoWords - 1);
}

export function checkLagCovers(lag: number, slotRate: number, roundTripMs: number, identity: Identity): void {
  const least = leastLag(slotRate, roundTripMs, identity);
  if (lag >= least) return;
  const pace = `${formatNumber(slotRate)} slots/s over a round trip of ${formatNumber(loopMs(roundTripMs, identity), 1)} ms`;
  throw new LagTooShort(
    least < identity.fifoWords
      ? `--lag ${lag} is too short for ${pace}; the least that works is --lag ${least}`
      : `${pace} would take a lag of ${formatNumber(least)} and the device allows ${identity.fifoWords - 1}, ` +
          'so lower --slot-rate, or give --snapshots',
  );
}

function loopMs(roundTripMs: number, { ports, baud }: Identity): number {
  // At worst the arrivals wait behind a status, and the word behind a poll.
  const loopBytes = STATUS_BYTES + arrivalsBytes(ports) + POLL_BYTES + LINE_BYTES + ports;
  return roundTripMs + ((loopBytes - GREETING_BYTES) * 10_000) / baud + TURNAROUND_MS;
}
