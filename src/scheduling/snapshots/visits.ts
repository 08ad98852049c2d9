import { OPEN } from '../../switch/schedule.js';
import type { Span } from '../../switch/span.js';

/** Adds to each VOQ's count the slots of the span in which its crosspoint is closed. */
export function addVisits(visits: Float64Array, { inputs, slots, rotates }: Span): void {
  const ports = inputs.length;
  const outputs = rotates ? Math.min(slots, ports) : 1;
  for (let step = 0; step < outputs; step++) {
    const times = rotates ? Math.ceil((slots - step) / ports) : slots;
    for (let column = 0; column < ports; column++) {
      if (inputs[column] !== OPEN) visits[inputs[column] * ports + ((column + step) % ports)] += times;
    }
  }
}
