import CRC32 from 'crc-32';
import { formatNumber } from '../../support/format.js';
import { departureTag } from '../../wire/protocol/digest.js';
import type { SuspectVoq } from './mismatch.js';

const COUNTER_BITS = 16;
/** The search is quadratic in a VOQ's visits, so it gives up on a longer stretch. */
const MOST_POSITIONS = 1 << 17;
const MOST_VISITS = 3000;

/** A closed crosspoint in some slot, and its VOQ's length on a sound device. */
export interface Visit {
  /** The slot, from the start of the stretch, times the ports, plus the output. */
  position: number;
  voq: number;
  length: number;
}

/** The slots between a status that agreed and one that did not. */
export interface Stretch {
  ports: number;
  slots: number;
  /** The device's digest at its end, xor the right one. */
  difference: number;
  visits(): Visit[];
}

/**
 * Finds the one VOQ whose fault explains a wrong digest. A counter that is slightly off heals when its queue
 * runs dry, so reading the queues back can come too late. A CRC is linear, so each guess is cheap to try.
 */
export function explainDigest({ ports, slots, difference, visits }: Stretch): SuspectVoq[] {
  if (difference === 0 || slots <= 0 || slots * ports > MOST_POSITIONS) return [];
  const effects = tagEffects(slots * ports);
  const byVoq = Array.from({ length: ports * ports }, (): Visit[] => []);
  for (const visit of visits()) byVoq[visit.voq].push(visit);
  const errors = Array.from({ length: COUNTER_BITS }, (_, bit) => [1 << bit, -(1 << bit)]).flat();

  for (const [voq, own] of byVoq.entries()) {
    const input = Math.floor(voq / ports);
    for (let first = 0; first < own.length && own.length <= MOST_VISITS; first++) {
      const later = own.slice(first);
      const error = errors.find((guess) => digestChange(later, guess, input, effects) === difference);
      if (error)
        return [
          { input, output: voq % ports, evidence: `had a count that was off by ${formatNumber(error)}` },
        ];
    }
  }
  return [];
}

/** What an error in a VOQ's count, before the first of its visits, does to the digest. */
function digestChange(visits: readonly Visit[], error: number, input: number, effects: Int32Array): number {
  let change = 0;
  for (let k = 0, off = error; k < visits.length && off !== 0; k++) {
    const { position, length } = visits[k];
    if (length + off < 0) return 0;
    const wrongBits = departureTag(input, length) ^ departureTag(input, length + off);
    for (let bit = 0; bit < 8; bit++) if ((wrongBits >> bit) & 1) change ^= effects[8 * position + bit];
    // Where only one of the two counts has a cell to send, they draw closer.
    off += Math.min(length, 1) - Math.min(length + off, 1);
  }
  return change;
}

/** For each bit of each tag in a stretch, what flipping it does to the digest at the stretch's end. */
function tagEffects(positions: number): Int32Array {
  const effects = new Int32Array(8 * positions);
  const advance = (state: number): number => ~CRC32.buf([0], ~state);
  for (let k = effects.length - 1; k >= 0; k--) effects[k] = advance(effects[k + 8] ?? 1 << (k % 8));
  return effects;
}
