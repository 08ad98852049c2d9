import { OPEN, type Schedule } from './schedule.js';

/** Slots that hold or rotate one matching. */
export interface Span {
  /** In the first slot, each output's input or `OPEN`. */
  inputs: number[];
  slots: number;
  rotates: boolean;
  /** The switch is changing to this matching, and carries nothing yet. */
  dark?: boolean;
}

export function openSpan(ports: number, slots: number): Span {
  return { inputs: new Array<number>(ports).fill(OPEN), slots, rotates: false };
}

/** Writes the matching of the span's slot number `step`. */
export function writeStep({ inputs, rotates }: Span, step: number, schedule: Schedule | number[]): void {
  const ports = inputs.length;
  for (let column = 0, output = rotates ? (step % ports) | 0 : 0; column < ports; column++) {
    schedule[output] = inputs[column];
    if (++output === ports) output = 0;
  }
}

/** The part of a span that begins `step` slots into it. */
export function sliceSpan(span: Span, step: number, slots: number): Span {
  const inputs = span.rotates ? span.inputs.slice() : span.inputs;
  if (span.rotates) writeStep(span, step, inputs);
  return { inputs, slots, rotates: span.rotates, dark: span.dark };
}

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
