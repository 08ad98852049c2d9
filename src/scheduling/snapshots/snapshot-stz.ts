import type { HeldMatching, Period, PeriodPolicy } from '../../switch/period-policy.js';
import type { Timetable } from '../../switch/policy.js';
import type { Queues } from '../../switch/queues.js';
import { clearingMatchings } from '../matching/clearing.js';
import type { PhaseLengths } from '../policies/stz-lengths.js';
import { padEvenly } from './even-padding.js';
import { rotation } from './rotor.js';

/** Clearing words between two rotations. More saves rotation words, and fewer asks less of the FIFO. */
const WORDS_AT_ONCE = 8;

/**
 * The paper's policy for a controller that sees the queues once a period. A period begins where a batch ends, with d
 * slots for optimal clearing, and goes on with round-robin. Slots that clearing does not need rotate too.
 */
export class SnapshotStz implements PeriodPolicy, Timetable {
  private readonly clearingSlots: number;
  /** Rotation stands still in these slots, so that every VOQ gets its turn in order. */
  private slotsCleared = 0;

  /** A period other than b keeps the share d/b for clearing. */
  constructor(
    { b, d }: PhaseLengths,
    readonly period = b,
  ) {
    this.clearingSlots = Math.max(1, Math.round((period * d) / b));
  }

  /** Short queues clear in many short words, faster than a wire brings them, so rotations go in between. */
  *plan(demand: Queues, { start }: Period): Generator<HeldMatching, void> {
    const { matchings, spare } = this.clear(demand);
    const groups = Math.ceil(matchings.length / WORDS_AT_ONCE);
    const gap = Math.floor(spare / groups);
    let slot = start;
    for (const [index, matching] of matchings.entries()) {
      if (index > 0 && index % WORDS_AT_ONCE === 0) {
        yield rotation(demand.ports, slot - this.slotsCleared, gap);
        slot += gap;
      }
      slot += matching.slots;
      this.slotsCleared += matching.slots;
      yield matching;
    }
    yield rotation(demand.ports, slot - this.slotsCleared, start + this.period - slot);
  }

  phaseAt(slot: number): string {
    return slot % this.period < this.clearingSlots ? 'clearing' : 'round-robin';
  }

  phaseEnd(slot: number): number {
    const step = slot % this.period;
    return slot - step + (step < this.clearingSlots ? this.clearingSlots : this.period);
  }

  /** What does not fit shows again in a later snapshot. */
  private clear(demand: Queues): { matchings: HeldMatching[]; spare: number } {
    const matchings: HeldMatching[] = [];
    let spare = this.clearingSlots;
    for (const { inputs, slots } of clearingMatchings(padEvenly(demand))) {
      matchings.push({ inputs, slots: Math.min(slots, spare) });
      spare = Math.max(spare - slots, 0);
      if (spare === 0) break;
    }
    return { matchings, spare };
  }
}
