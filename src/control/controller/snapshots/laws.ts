import { lineSums } from '../../../scheduling/matching/line-sums.js';
import { formatNumber } from '../../../support/format.js';
import type { Snapshot } from '../../../wire/protocol/snapshot-reader.js';
import { type SuspectVoq, suspects } from '../mismatch.js';

// What holds of a sound device whatever arrives. Each function says how it is broken, if it is.

interface Stretch {
  before: Snapshot;
  after: Snapshot;
  /** For each VOQ, the slots in which the words closed its crosspoint. */
  visits: Float64Array;
}

interface Fault {
  cause: string;
  voqs?: SuspectVoq[];
}

/** Every cell that arrived was served or dropped, or is queued. */
export function unaccounted({ arrived, served, dropped, lengths }: Snapshot): Fault | undefined {
  const [queued, counted] = [lengths.reduce((sum, length) => sum + length), arrived - served - dropped];
  if (queued === counted) return undefined;
  return {
    cause: `its VOQs hold ${formatNumber(queued)} cells, and its counts leave ${formatNumber(counted)}`,
  };
}

/** No VOQ gives more cells than it has visits. */
export function overServedVoqs({ before, after, visits }: Stretch): Fault | undefined {
  const voqs = suspects(visits.length, (voq) => {
    const fall = before.lengths[voq] - after.lengths[voq];
    return fall > visits[voq] && `fell by ${formatNumber(fall)} cells in ${formatNumber(visits[voq])} visits`;
  });
  return voqs.length > 0 ? { cause: 'cells left through open crosspoints', voqs } : undefined;
}

/** Fill may close any crosspoint, but a port still carries one cell a slot. */
export function overServedPort({ before, after }: Stretch): Fault | undefined {
  const falls = before.lengths.map((length, voq) => Math.max(length - after.lengths[voq], 0));
  const { largest } = lineSums(falls, Math.sqrt(falls.length));
  const slots = after.slot - before.slot;
  if (largest <= slots) return undefined;
  return { cause: `a port gave ${formatNumber(largest)} cells in ${formatNumber(slots)} slots` };
}

/** Each visit takes a cell that was already waiting. Over a single slot, this shows a stuck crosspoint. */
export function unserved({ before, after, visits }: Stretch): Fault | undefined {
  const owed = (voq: number): number => Math.min(before.lengths[voq], visits[voq]);
  const fall = (voq: number): number => before.lengths[voq] - after.lengths[voq];
  const least = visits.reduce((sum, _, voq) => sum + Math.max(owed(voq), fall(voq)), 0);
  const served = after.served - before.served;
  if (served >= least) return undefined;

  // New cells can hide a departure from any of them, so only the one that is furthest behind is named.
  const behind = (voq: number): number => (owed(voq) > fall(voq) ? before.lengths[voq] : 0);
  const most = visits.reduce((length, _, voq) => Math.max(length, behind(voq)), 1);
  return {
    cause: `it served ${formatNumber(served)} cells where its closed crosspoints had ${formatNumber(least)} to carry`,
    voqs: suspects(
      visits.length,
      (voq) => behind(voq) === most && 'does not drain, so its crosspoint may be stuck',
    ),
  };
}
