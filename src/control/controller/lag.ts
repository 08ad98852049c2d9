import { InputError } from '../../support/errors.js';
import { formatNumber } from '../../support/format.js';
import { type Identity, STATUS_BYTES } from '../../wire/protocol/reports.js';

/** A hello and its answer, which are in the measured round trip. */
export const GREETING_BYTES = 23 + 83;
export const POLL_BYTES = 14;
const FRAME_BYTES = 14;
/** Bytes reach the host in batches, and the host takes a moment. */
export const TURNAROUND_MS = 0.25;

/** Refused because the slot clock would outrun the arrivals' way to the host and the word's way back. */
export class LagTooShort extends InputError {}

/** The report of one slot's arrivals. */
export function arrivalsBytes(ports: number): number {
  return 17 + ports * Math.ceil(ports / 4);
}

/** The device keeps the arrivals of as many slots as its FIFO has words, in case a report is lost. */
export function checkLagFits(lag: number, { fifoWords }: Identity): void {
  if (lag < fifoWords) return;
  throw new InputError(`--lag ${lag} is more than the device can remember; the most is ${fifoWords - 1}`);
}

export function checkLagCovers(lag: number, slotRate: number, roundTripMs: number, identity: Identity): void {
  const { ports, baud, fifoWords } = identity;
  // At worst the arrivals wait behind a status, and the word behind a poll.
  const loopBytes = STATUS_BYTES + arrivalsBytes(ports) + POLL_BYTES + FRAME_BYTES + ports;
  const loopMs = roundTripMs + ((loopBytes - GREETING_BYTES) * 10_000) / baud + TURNAROUND_MS;
  const least = Math.ceil((loopMs * slotRate) / 1000);
  if (lag >= least) return;
  const remedy =
    least < fifoWords
      ? `the least that works is --lag ${least}`
      : `it would take ${formatNumber(least)} and the device allows ${fifoWords - 1}, so lower --slot-rate`;
  throw new LagTooShort(
    `--lag ${lag} is too short for ${formatNumber(slotRate)} slots/s over a round trip of ` +
      `${formatNumber(loopMs, 1)} ms; ${remedy}`,
  );
}
