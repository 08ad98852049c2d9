import { addVisits } from '../../../scheduling/snapshots/visits.js';
import type { Span } from '../../../switch/span.js';
import type { Snapshot } from '../../../wire/protocol/snapshot-reader.js';
import type { Dispute } from '../mismatch.js';
import { overServedPort, overServedVoqs, unaccounted, unserved } from './laws.js';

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
