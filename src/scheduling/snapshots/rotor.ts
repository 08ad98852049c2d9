import type { HeldMatching, Period, PeriodPolicy } from '../../switch/period-policy.js';
import type { Queues } from '../../switch/queues.js';

/** Joins input i to output (i + shift) mod n, and moves on by one in each later slot. */
export function rotation(ports: number, shift: number, slots: number): HeldMatching {
  const inputs = Array.from({ length: ports }, (_, output) => (output + ports - (shift % ports)) % ports);
  return { inputs, slots, rotates: true };
}

/** `round-robin`, a period at a time. It never looks at its snapshots, which serve only to check the device. */
export class Rotor implements PeriodPolicy {
  /** With dark slots, `period` must be a whole number of turns. */
  constructor(
    private readonly hold: number,
    readonly period: number,
  ) {}

  *plan({ ports }: Queues, { start, slots, reconfig }: Period): Generator<HeldMatching, void> {
    const turnSlots = this.hold + reconfig;
    if (turnSlots === 1) return yield rotation(ports, start, slots);
    for (let turn = Math.floor(start / turnSlots), past = start % turnSlots; ; turn++, past = 0) {
      yield { ...rotation(ports, turn, this.hold - past), rotates: false };
    }
  }
}
