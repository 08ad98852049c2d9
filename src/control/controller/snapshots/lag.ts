import { formatNumber } from '../../../support/format.js';
import type { Identity } from '../../../wire/protocol/reports.js';
import { STATUS_GAP_BYTES } from '../../../wire/protocol/reports.js';
import { LagTooShort } from '../lag.js';

/** A status with its queue sum. */
export const SNAPSHOT_STATUS_BYTES = 119;
const COUNTS_BYTES = 70;
/** A column and a word, without their ports. */
const COLUMN_BYTES = 18;
const WORD_BYTES = 17;
/** Covers a garbage collection, or one tick of Windows' timers. */
const HOST_PAUSE_MS = 16;

type Link = Pick<Identity, 'ports' | 'baud' | 'fifoWords'>;

/** The bytes of a snapshot whose lengths have so many hexadecimal digits. */
export function snapshotBytes(ports: number, digits: number): number {
  return COUNTS_BYTES + ports * (COLUMN_BYTES + ports * (digits + 1));
}

/** Statuses go first, and take their share of the wire. */
function snapshotMs({ ports, baud }: Link, digits: number): number {
  return (snapshotBytes(ports, digits) * (1 + SNAPSHOT_STATUS_BYTES / STATUS_GAP_BYTES) * 10_000) / baud;
}

/** In a shorter period, even short snapshots come slower than they are taken, or than the device can keep them. */
export function leastPeriod(
  slotRate: number,
  roundTripMs: number,
  link: Link & Pick<Identity, 'snapshotsKept'>,
): number {
  const wireMs = snapshotMs(link, 1);
  return Math.ceil((Math.max(wireMs, (roundTripMs + wireMs) / link.snapshotsKept) * slotRate) / 1000);
}

/**
 * A lag that rides out one damaged snapshot and a pause of the host's, and still has the FIFO full when a period
 * begins with short words.
 */
export function chooseLag(slotRate: number, roundTripMs: number, link: Link, period: number): number {
  const { ports, baud, fifoWords } = link;
  const byteMs = 10_000 / baud;
  const words = Math.min(fifoWords, period, ports ** 2);
  const burstMs = words * Math.max((WORD_BYTES + ports) * byteMs - 1000 / slotRate, 0);
  const slots =
    ((2 * (Math.ceil(roundTripMs) + snapshotMs(link, 2)) + burstMs + HOST_PAUSE_MS) * slotRate) / 1000;
  // Two digits, so that a round trip that wavers a little gives the same run.
  const unit = 10 ** Math.max(Math.floor(Math.log10(slots)) - 1, 0);
  return Math.ceil(slots / unit) * unit;
}

/** Refuses a lag in which not even the shortest snapshot could come and be answered. */
export function checkSnapshotLag(
  lag: number,
  slotRate: number,
  roundTripMs: number,
  link: Link,
  period: number,
): void {
  // The hello and its answer in the measured round trip are longer than a snapshot's counts and a word.
  const loopMs =
    roundTripMs + (Math.max(snapshotBytes(link.ports, 1) - 2 * COUNTS_BYTES, 0) * 10_000) / link.baud;
  if (lag * 1000 >= loopMs * slotRate) return;
  throw new LagTooShort(
    `--lag ${lag} is too short for ${formatNumber(slotRate)} slots/s, since a snapshot and its answer take ` +
      `${formatNumber(loopMs, 1)} ms; leave --lag out to get ${formatNumber(chooseLag(slotRate, roundTripMs, link, period))}`,
  );
}
