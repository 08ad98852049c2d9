import { lineSums } from '../../../scheduling/matching/line-sums.js';
import { formatNumber } from '../../../support/format.js';
import { addVisits, type Span } from '../../../switch/span.js';
import { plannedSlot } from '../../../wire/protocol/planned-slot.js';
import type { Identity } from '../../../wire/protocol/reports.js';
import type { Snapshot } from '../../../wire/protocol/snapshot-reader.js';
import { type Dispute, type SuspectVoq, suspects } from '../mismatch.js';
import { wholeArrivals } from './arrival-counts.js';

type Device = Pick<Identity, 'ports' | 'voqCapacity' | 'arrivalBits'>;

/** Checks a device as far as one can without seeing its cells: each snapshot must follow from the last. */
export class ConsistencyChecker {
  /** The last snapshot that passed. */
  last: Snapshot;
  dispute?: Dispute;
  /** What was sent for the slots after it. */
  private readonly spans: Span[] = [];
  /** A table that coasting may have moved on, so that the host cannot tell at which word it stands. */
  private shifted?: number[][];

  constructor(
    private readonly device: Device,
    private readonly deviceFill = false,
  ) {
    this.last = {
      slot: 0,
      arrived: 0,
      served: 0,
      dropped: 0,
      queueSum: 0n,
      lengths: new Int32Array(device.ports ** 2),
    };
  }

  noteSpan(span: Span): void {
    this.spans.push(span);
  }

  /** False from the first snapshot that cannot be. */
  accept(snapshot: Snapshot): boolean {
    const { last, device, deviceFill } = this;
    if (this.dispute) return false;
    const ends = { before: last, after: snapshot };
    const { visits, areExact } = this.takeVisits(ends);
    const stretch = { ...ends, visits, given: leastGiven(ends, device) };
    const fault =
      miscounted(ends, device) ??
      (deviceFill || !areExact ? overServedPort(stretch) : overServedVoqs(stretch)) ??
      unaccounted(snapshot) ??
      unserved(stretch);
    if (!fault) this.last = snapshot;
    else {
      const { cause, voqs = [] } = fault;
      this.dispute = { cause, fromSlot: last.slot, toSlot: snapshot.slot, explain: () => voqs };
    }
    return !fault;
  }

  private takeVisits({ before, after }: Ends): { visits: Float64Array; areExact: boolean } {
    const { spans } = this;
    const visits = new Float64Array(this.device.ports ** 2);
    const hasCoasted = (after.coasted ?? 0) > (before.coasted ?? 0);
    let areExact = !hasCoasted;
    let taken = 0;
    for (let left = plannedSlot(after) - plannedSlot(before); left > 0; left -= spans[taken++].slots) {
      const words = spans[taken].table?.words;
      // A run may be stopped within a word, but no slot follows then.
      let slots = Math.min(left, spans[taken].slots);
      if (words && (hasCoasted || words === this.shifted)) {
        // Whole rounds of a table make the same visits, wherever they begin.
        slots -= slots % words.length;
        [this.shifted, areExact] = [words, false];
      }
      addVisits(visits, { ...spans[taken], slots });
    }
    spans.splice(0, taken);
    return { visits, areExact };
  }
}

interface Ends {
  before: Snapshot;
  after: Snapshot;
}

interface Stretch extends Ends {
  /** For each VOQ, the slots in which the words closed its crosspoint. After coasting there may have been more. */
  visits: Float64Array;
  /** For each VOQ, the least cells that it can have given. */
  given: Float64Array;
}

/** That is the fall of a VOQ's length, with its arrivals if those are known and it cannot have dropped any. */
function leastGiven({ before, after }: Ends, { voqCapacity }: Device): Float64Array {
  const arrivals = wholeArrivals(after, before);
  return Float64Array.from(before.lengths, (length, voq) => {
    const offered = length + (arrivals?.[voq] ?? 0);
    const mayHaveDropped = after.dropped > before.dropped && offered > voqCapacity;
    return (mayHaveDropped ? length : offered) - after.lengths[voq];
  });
}

// What holds of a sound device whatever arrives. Each function says how it is broken, if it is.

interface Fault {
  cause: string;
  voqs?: SuspectVoq[];
}

/** The arrivals of the VOQs add up to those of the switch, but for whole wraps. No VOQ grows by more than its own. */
function miscounted({ before, after }: Ends, { arrivalBits }: Device): Fault | undefined {
  const { arrivals } = after;
  if (!arrivals) return undefined;
  const modulus = 2 ** arrivalBits;
  const [counted, arrived] = [arrivals.reduce((sum, cells) => sum + cells), after.arrived - before.arrived];
  if (counted !== arrived) {
    // A VOQ gets at most one cell a slot.
    const hasWrapped =
      after.slot - before.slot >= modulus && counted < arrived && (arrived - counted) % modulus === 0;
    if (hasWrapped) return undefined;
    return {
      cause: `its VOQs count ${formatNumber(counted)} arrivals, and the switch ${formatNumber(arrived)}`,
    };
  }
  const voqs = suspects(arrivals.length, (voq) => {
    const rise = after.lengths[voq] - before.lengths[voq];
    return (
      rise > arrivals[voq] &&
      `grew by ${formatNumber(rise)} cells with ${formatNumber(arrivals[voq])} arrivals`
    );
  });
  return voqs.length > 0 ? { cause: 'it holds cells that never arrived', voqs } : undefined;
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
function overServedVoqs({ after, visits, given }: Stretch): Fault | undefined {
  const gave = after.arrivals ? 'gave' : 'fell by';
  const voqs = suspects(
    visits.length,
    (voq) =>
      given[voq] > visits[voq] &&
      `${gave} ${formatNumber(given[voq])} cells in ${formatNumber(visits[voq])} visits`,
  );
  return voqs.length > 0 ? { cause: 'cells left through open crosspoints', voqs } : undefined;
}

/** Fill may close any crosspoint, but a port still carries one cell a slot. */
function overServedPort({ before, after, given }: Stretch): Fault | undefined {
  const cells = Int32Array.from(given, (count) => Math.max(count, 0));
  const { largest } = lineSums(cells, Math.sqrt(cells.length));
  const slots = after.slot - before.slot;
  if (largest <= slots) return undefined;
  return { cause: `a port gave ${formatNumber(largest)} cells in ${formatNumber(slots)} slots` };
}

/**
 * Each visit takes a cell that was already waiting. This shows a stuck crosspoint: at once if the arrivals are known,
 * and else over a single slot.
 */
function unserved({ before, after, visits, given }: Stretch): Fault | undefined {
  const owed = (voq: number): number => Math.min(before.lengths[voq], visits[voq]);
  const least = visits.reduce((sum, _, voq) => sum + Math.max(owed(voq), given[voq]), 0);
  const served = after.served - before.served;
  if (served >= least) return undefined;

  // New cells can hide a departure from any of them, so only the one that is furthest behind is named.
  const behind = (voq: number): number => (owed(voq) > given[voq] ? before.lengths[voq] : 0);
  const most = visits.reduce((length, _, voq) => Math.max(length, behind(voq)), 1);
  return {
    cause: `it served ${formatNumber(served)} cells where its closed crosspoints had ${formatNumber(least)} to carry`,
    voqs: suspects(
      visits.length,
      (voq) => behind(voq) === most && 'does not drain, so its crosspoint may be stuck',
    ),
  };
}
