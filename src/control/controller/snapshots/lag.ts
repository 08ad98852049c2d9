import { formatNumber } from '../../../support/format.js';
import type { Identity } from '../../../wire/protocol/reports.js';
import { STATUS_GAP_BYTES } from '../../../wire/protocol/reports.js';
import { HOST_PAUSE_MS, LagTooShort } from '../lag.js';

/** A status with its queue sum. */
export const SNAPSHOT_STATUS_BYTES = 119;
const COUNTS_BYTES = 70;
/** A column and a word, without their ports. */
const COLUMN_BYTES = 18;
const WORD_BYTES = 17;
/** A heaviest matching takes about this long for each VOQ. It is a constant, so that a run on the model repeats. */
const MATCHING_MS_A_VOQ = 1e-4;

export type Link = Pick<Identity, 'ports' | 'baud' | 'fifoWords' | 'snapshotsKept'>;

/** What a job sends and is sent once a period. With `tableWords`, that is a table and a snapshot with arrivals. */
export interface PeriodShape {
  period: number;
  tableWords?: number;
}

/** The bytes of a snapshot whose lengths have so many hexadecimal digits. */
export function snapshotBytes(ports: number, digits: number): number {
  return COUNTS_BYTES + ports * (COLUMN_BYTES + ports * (digits + 1));
}

/** Statuses go first, and take their share of the wire. A count of arrivals is about as long as a length. */
export function snapshotMs({ ports, baud }: Link, digits: number, hasArrivals: boolean): number {
  const bytes = snapshotBytes(ports, hasArrivals ? 2 * digits + 1 : digits);
  return (bytes * (1 + SNAPSHOT_STATUS_BYTES / STATUS_GAP_BYTES) * 10_000) / baud;
}

export function wordMs({ ports, baud }: Link): number {
  return ((WORD_BYTES + ports) * 10_000) / baud;
}

/** The time to plan a table and to send it. */
export function tableMs(link: Link, tableWords: number): number {
  return tableWords * (wordMs(link) + MATCHING_MS_A_VOQ * link.ports ** 2);
}

/** In a shorter period, even short snapshots come slower than they are taken, or than the device can keep them. */
export function leastPeriodMs(roundTripMs: number, link: Link, hasArrivals: boolean): number {
  const wireMs = snapshotMs(link, 1, hasArrivals);
  return Math.max(wireMs, (roundTripMs + wireMs) / link.snapshotsKept);
}

/**
 * A lag that rides out one damaged snapshot and a pause of the host's. It leaves time for a whole table, or else to
 * have the FIFO full when a period begins with short words.
 */
export function chooseLag(slotRate: number, roundTripMs: number, link: Link, shape: PeriodShape): number {
  const { period, tableWords = 0 } = shape;
  const words = Math.min(link.fifoWords, period, link.ports ** 2);
  const burstMs = tableMs(link, tableWords) || words * Math.max(wordMs(link) - 1000 / slotRate, 0);
  const answerMs = Math.ceil(roundTripMs) + snapshotMs(link, 2, tableWords > 0);
  return inTwoDigits(((2 * answerMs + burstMs + HOST_PAUSE_MS) * slotRate) / 1000);
}

/** Rounds up, so that a round trip that wavers a little gives the same run. */
export function inTwoDigits(count: number): number {
  const unit = 10 ** Math.max(Math.floor(Math.log10(count)) - 1, 0);
  return Math.ceil(count / unit) * unit;
}

/** Refuses a lag in which not even the shortest snapshot could come and be answered. */
export function checkSnapshotLag(
  lag: number,
  slotRate: number,
  roundTripMs: number,
  link: Link,
  shape: PeriodShape,
): void {
  // The hello and its answer in the measured round trip are longer than a snapshot's counts and a word.
  const loopMs =
    roundTripMs + (Math.max(snapshotBytes(link.ports, 1) - 2 * COUNTS_BYTES, 0) * 10_000) / link.baud;
  if (lag * 1000 >= loopMs * slotRate) return;
  throw new LagTooShort(
    `--lag ${lag} is too short for ${formatNumber(slotRate)} slots/s, since a snapshot and its answer take ` +
      `${formatNumber(loopMs, 1)} ms; leave --lag out to get ${formatNumber(chooseLag(slotRate, roundTripMs, link, shape))}`,
  );
}
