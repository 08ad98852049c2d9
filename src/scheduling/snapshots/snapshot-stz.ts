import type { HeldMatching, Period, PeriodPolicy } from '../../switch/period-policy.js';
import type { Timetable } from '../../switch/policy.js';
import type { Queues } from '../../switch/queues.js';
import { clearingMatchings } from '../matching/clearing.js';
import { cellsOf, lineSums } from '../matching/line-sums.js';
import type { PhaseLengths } from '../policies/stz-lengths.js';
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

/**
 * Pads a demand until every port has as much as the busiest, in proportion to what both ends of a VOQ lack.
 * A padded crosspoint serves cells that came after the snapshot, and those are spread over all the VOQs.
 */
export function padEvenly(demand: Queues): Pick<Queues, 'ports' | 'length'> {
  const { ports } = demand;
  const cells = cellsOf(demand);
  const { rows, columns, largest } = lineSums(cells, ports);
  const room = columns.map((sum) => largest - sum);
  for (let input = 0; input < ports; input++) {
    let lacking = largest - rows[input];
    let roomAhead = room.reduce((sum, slots) => sum + slots);
    for (let output = 0; lacking > 0; output++) {
      const padding = Math.round((lacking * room[output]) / roomAhead);
      cells[input * ports + output] += padding;
      lacking -= padding;
      roomAhead -= room[output];
      room[output] -= padding;
    }
  }
  return { ports, length: (input, output) => cells[input * ports + output] };
}
