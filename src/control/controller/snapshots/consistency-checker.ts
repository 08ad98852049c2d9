import { lineSums } from '../../../scheduling/matching/line-sums.js';
import { formatNumber } from '../../../support/format.js';
import { addVisits, type Span } from '../../../switch/span.js';
import type { Snapshot } from '../../../wire/protocol/snapshot-reader.js';
import { type Dispute, type SuspectVoq, suspects } from '../mismatch.js';

/** Checks a device as far as one can without knowing what arrived: each snapshot must follow from the last. */
export class ConsistencyChecker {
  /** The last snapshot that passed. */
  last: Snapshot;
  dispute?: Dispute;
  /** What was sent for the slots after it. */
  private readonly spans: Span[] = [];

  constructor(
    private readonly ports: number,
    private readonly deviceFill = false,
  ) {
    this.last = {
      slot: 0,
      arrived: 0,
      served: 0,
      dropped: 0,
      queueSum: 0n,
      lengths: new Int32Array(ports ** 2),
    };
  }

  noteSpan(span: Span): void {
    this.spans.push(span);
  }

  /** False from the first snapshot that cannot be. */
  accept(snapshot: Snapshot): boolean {
    const { last, deviceFill } = this;
    if (this.dispute) return false;
    const stretch = { before: last, after: snapshot, visits: this.takeVisits(snapshot.slot - last.slot) };
    const fault =
      (deviceFill ? overServedPort(stretch) : overServedVoqs(stretch)) ??
      unaccounted(snapshot) ??
      unserved(stretch);
    if (!fault) this.last = snapshot;
    else {
      const { cause, voqs = [] } = fault;
      this.dispute = { cause, fromSlot: last.slot, toSlot: snapshot.slot, explain: () => voqs };
    }
    return !fault;
  }

  private takeVisits(slots: number): Float64Array {
    const { spans } = this;
    const visits = new Float64Array(this.ports ** 2);
    let taken = 0;
    for (let left = slots; left > 0; left -= spans[taken++].slots) {
      // A run may be stopped within a word, but no slot follows then.
      addVisits(visits, { ...spans[taken], slots: Math.min(left, spans[taken].slots) });
    }
    spans.splice(0, taken);
    return visits;
  }
}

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
function unaccounted({ arrived, served, dropped, lengths }: Snapshot): Fault | undefined {
  const [queued, counted] = [lengths.reduce((sum, length) => sum + length), arrived - served - dropped];
  if (queued === counted) return undefined;
  return {
    cause: `its VOQs hold ${formatNumber(queued)} cells, and its counts leave ${formatNumber(counted)}`,
  };
}

/** No VOQ gives more cells than it has visits. */
function overServedVoqs({ before, after, visits }: Stretch): Fault | undefined {
  const voqs = suspects(visits.length, (voq) => {
    const fall = before.lengths[voq] - after.lengths[voq];
    return fall > visits[voq] && `fell by ${formatNumber(fall)} cells in ${formatNumber(visits[voq])} visits`;
  });
  return voqs.length > 0 ? { cause: 'cells left through open crosspoints', voqs } : undefined;
}

/** Fill may close any crosspoint, but a port still carries one cell a slot. */
function overServedPort({ before, after }: Stretch): Fault | undefined {
  const falls = before.lengths.map((length, voq) => Math.max(length - after.lengths[voq], 0));
  const { largest } = lineSums(falls, Math.sqrt(falls.length));
  const slots = after.slot - before.slot;
  if (largest <= slots) return undefined;
  return { cause: `a port gave ${formatNumber(largest)} cells in ${formatNumber(slots)} slots` };
}

/** Each visit takes a cell that was already waiting. Over a single slot, this shows a stuck crosspoint. */
function unserved({ before, after, visits }: Stretch): Fault | undefined {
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
