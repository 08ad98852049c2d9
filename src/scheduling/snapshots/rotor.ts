import type { AnyPeriodPolicy, HeldMatching, Period, Table } from '../../switch/period-policy.js';
import type { Queues } from '../../switch/queues.js';

/** Joins input i to output (i + shift) mod n, and moves on by one in each later slot. */
export function rotation(ports: number, shift: number, slots: number): HeldMatching {
  const inputs = Array.from({ length: ports }, (_, output) => (output + ports - (shift % ports)) % ports);
  return { inputs, slots, rotates: true };
}

/** `round-robin`, a period at a time. It never looks at its snapshots, which serve only to check the device. */
export class Rotor implements AnyPeriodPolicy {
  /** With dark slots, `period` must be a whole number of turns. With `tableWords` it plans a table of one round. */
  constructor(
    private readonly hold: number,
    readonly period: number,
    readonly tableWords?: number,
  ) {}

  plan(queues: Queues, period: Period): Iterable<HeldMatching> | Table {
    if (!this.tableWords) return this.turns(queues, period);
    const wordAt = (slot: number): ArrayLike<number> =>
      rotation(queues.ports, Math.floor(slot / this.hold), 1).inputs;
    return { table: Array.from({ length: this.tableWords }, (_, step) => wordAt(period.start + step)) };
  }

  private *turns({ ports }: Queues, { start, slots, reconfig }: Period): Generator<HeldMatching, void> {
    const turnSlots = this.hold + reconfig;
    if (turnSlots === 1) return yield rotation(ports, start, slots);
    for (let turn = Math.floor(start / turnSlots), past = start % turnSlots; ; turn++, past = 0) {
      yield { ...rotation(ports, turn, this.hold - past), rotates: false };
    }
  }
}
