import { HOST_PAUSE_MS } from '../lag.js';
import { inTwoDigits, type Link, snapshotMs, tableMs, wordMs } from './lag.js';

/** A longer table follows small rates more closely, but past this it hardly shortens the delay. */
const MOST_WORDS = 256;
/** The FIFO's places for a period's plays: a snapshot cuts one in two, and so may the end of the warm-up. */
export const PLAYS_A_PERIOD = 4;
/** In a shorter period too few cells arrive to tell their rates. */
const LEAST_ROUNDS = 32;
/** The rest of the wire is for polls, for lines that are sent again, and for catching up after a pause. */
const WIRE_SHARE = 0.8;

/**
 * The longest table that the FIFO holds twice, and that the wire carries in `periodMs`. A multiple of the ports gives
 * even traffic exactly even shares.
 */
export function chooseTableWords(link: Link, periodMs = Infinity): number {
  const { ports, fifoWords } = link;
  const carried = Math.max((WIRE_SHARE * periodMs) / wordMs(link), ports);
  const words = Math.floor(Math.min(MOST_WORDS, fifoWords / 2 - PLAYS_A_PERIOD, carried));
  return Math.max(words - (words % ports) || words, 1);
}

/**
 * The shortest period in which the link brings a snapshot and a table, in whole rounds of the table. A table can be
 * sent only once an earlier one has left the FIFO, so those that lie between must outlast a pause of the host's.
 */
export function chooseTablePeriod(
  slotRate: number,
  roundTripMs: number,
  link: Link,
  tableWords: number,
): number {
  const wireMs = Math.max(tableWords * wordMs(link), snapshotMs(link, 3, true)) / WIRE_SHARE;
  const waiting = Math.max(Math.floor(link.fifoWords / (tableWords + PLAYS_A_PERIOD)) - 1, 1);
  const refillMs = 2 * Math.ceil(roundTripMs) + tableMs(link, tableWords) + HOST_PAUSE_MS;
  const slots = (Math.max(wireMs, refillMs / waiting) * slotRate) / 1000;
  return tableWords * Math.max(inTwoDigits(slots / tableWords), LEAST_ROUNDS);
}
