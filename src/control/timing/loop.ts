import { uartDivisor } from '../../../hdl-model/parameters.js';
import { leadAtLoss } from '../../wire/link/write-lead.js';
import { type Identity, STATUS_BYTES, STATUS_GAP_BYTES } from '../../wire/protocol/reports.js';
import { MOST_SLOTS_A_WORD } from '../../wire/protocol/words.js';
import { pollInterval } from '../controller/connection.js';
import type { Job } from '../controller/job.js';
import {
  arrivalsBytes,
  chooseSlotLag,
  GREETING_BYTES,
  HOST_PAUSE_MS,
  POLL_BYTES,
  TURNAROUND_MS,
} from '../controller/lag.js';
import { SLOTS_AHEAD } from '../controller/planner.js';
import { chooseLag, type PeriodShape, SNAPSHOT_STATUS_BYTES } from '../controller/snapshots/lag.js';
import { PLAYS_A_PERIOD } from '../controller/snapshots/table-sizes.js';

/** What a few hellos tell of a device and its cable. */
export interface Survey {
  identity: Identity;
  /** Of a hello and its answer, with their time on the wire. */
  roundTripMs: number;
  /** The chance of a fault in each byte, where that is known. */
  errorRate: number;
}

/** What holds a word back, at worst: the wire, the wait for room in the FIFO, and the wait for a report. */
export interface Loop {
  /** For a byte of a word, allowing for the polls between words. */
  byteMs: number;
  pollMs: number;
  /** Without the places of a table that is being played, which it keeps until the next one begins. */
  fifoWords: number;
  /** From a word's end on the device until another can be on its way there. */
  creditMs: number;
  /** The time that a damaged line costs: until a status shows the loss, and what was written ahead meanwhile. */
  faultMs: number;
  /** Words are planned a period at a time, from a report on the slot that lies `lag` before the period. */
  period: number;
  /** A lag that the user has not fixed is lengthened by `stallMs`. */
  lag(slotRate: number, stallMs: number): number;
  /** The bytes of such a report, if it is not a status, and the time for which they hold the wire from the device. */
  reportBytes: number;
  reportWireMs: number;
  /** From that slot until the period's first word can be on its way. */
  reportMs: number;
}

/** `snapshot` describes a snapshot run's period, its longest snapshot and the longest table that it sent. */
export function loopOf(
  { source, lag }: { source: Job['source']; lag?: number },
  { identity, roundTripMs, errorRate }: Survey,
  snapshot?: PeriodShape & { bytes: number; longestTable: number },
): Loop {
  const { baud, ports, fifoWords, snapshotsKept } = identity;
  const byteMs = 10_000 / baud;
  // The device's UART rests for a clock between bytes.
  const upByteMs = (1000 * (10 * uartDivisor(identity) + 1)) / identity.clockHz;
  const pollMs = pollInterval(byteMs);
  const statusBytes = snapshot ? SNAPSHOT_STATUS_BYTES : STATUS_BYTES;
  const statusCycleMs = (statusBytes + STATUS_GAP_BYTES) * upByteMs;
  const reportBytes = snapshot?.bytes ?? (source === 'ports' ? arrivalsBytes(ports) : 0);
  const reportWireMs = (reportBytes / STATUS_GAP_BYTES) * statusCycleMs;
  // A line may wait behind a status on the way up, and a word behind a poll on the way down.
  const waitMs = statusBytes * upByteMs + POLL_BYTES * byteMs;
  const cableMs = Math.max(roundTripMs - GREETING_BYTES * byteMs, 0) + TURNAROUND_MS + waitMs;
  const reportLineMs = (snapshot ? reportBytes / ports : reportBytes) * upByteMs;
  // On a noisy cable the status with the credit may be lost, and the next one too.
  const creditMs = cableMs + reportLineMs + (errorRate > 0 ? 3 : 1) * statusCycleMs;
  const loop = {
    byteMs: byteMs / (1 - (POLL_BYTES * byteMs) / pollMs),
    pollMs,
    fifoWords: fifoWords - (snapshot?.longestTable ? snapshot.longestTable + PLAYS_A_PERIOD / 2 : 0),
    creditMs,
    faultMs: cableMs + statusCycleMs + leadAtLoss((2 * byteMs) / errorRate / statusCycleMs),
    period: snapshot?.period ?? 1,
    reportBytes,
    reportWireMs,
    reportMs: cableMs + reportWireMs,
  };
  if (snapshot) {
    const most = (snapshotsKept - 1) * snapshot.period;
    // The chosen lag has room for two round trips.
    const choose = (slotRate: number, stallMs: number): number =>
      chooseLag(slotRate, roundTripMs + stallMs / 2, identity, snapshot);
    return { ...loop, lag: (slotRate, stallMs) => Math.min(lag ?? choose(slotRate, stallMs), most) };
  }
  if (source === 'ports') {
    return {
      ...loop,
      lag: (slotRate) => lag ?? chooseSlotLag(slotRate, roundTripMs + HOST_PAUSE_MS, identity),
    };
  }
  // The host needs no report, but plans only so far past the last status, and sends only words that are whole.
  return { ...loop, lag: () => SLOTS_AHEAD - MOST_SLOTS_A_WORD, reportMs: creditMs };
}
