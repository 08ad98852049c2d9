import { OPEN, type Schedule } from './schedule.js';

/** Slots that hold or rotate one matching, or that loop through a table. */
export interface Span {
  /** In the first slot, each output's input or `OPEN`. */
  inputs: number[];
  slots: number;
  rotates: boolean;
  /** The switch is changing to this matching, and carries nothing yet. */
  dark?: boolean;
  /** The spans of one period share their `words`. This one begins at word `first`, which is also its `inputs`. */
  table?: { words: number[][]; first: number };
}

export function openSpan(ports: number, slots: number): Span {
  return { inputs: new Array<number>(ports).fill(OPEN), slots, rotates: false };
}

/** Writes the matching of the span's slot number `step`. */
export function writeStep(span: Span, step: number, schedule: Schedule | number[]): void {
  const { table, rotates } = span;
  const inputs = table ? table.words[(table.first + step) % table.words.length] : span.inputs;
  const ports = inputs.length;
  for (let column = 0, output = rotates ? (step % ports) | 0 : 0; column < ports; column++) {
    schedule[output] = inputs[column];
    if (++output === ports) output = 0;
  }
}

/** The part of a span that begins `step` slots into it. */
export function sliceSpan(span: Span, step: number, slots: number): Span {
  if (span.table) {
    const { words } = span.table;
    const first = (span.table.first + step) % words.length;
    return { inputs: words[first], slots, rotates: false, table: { words, first } };
  }
  const inputs = span.rotates ? span.inputs.slice() : span.inputs;
  if (span.rotates) writeStep(span, step, inputs);
  return { inputs, slots, rotates: span.rotates, dark: span.dark };
}

/** Adds to each VOQ's count the slots of the span in which its crosspoint is closed. */
export function addVisits(visits: Float64Array, span: Span): void {
  const { slots, rotates, table } = span;
  const ports = span.inputs.length;
  const cycle = table?.words.length ?? (rotates ? ports : 1);
  const inputs = span.inputs.slice();
  for (let step = 0; step < Math.min(slots, cycle); step++) {
    const times = Math.ceil((slots - step) / cycle);
    writeStep(span, step, inputs);
    for (let output = 0; output < ports; output++) {
      if (inputs[output] !== OPEN) visits[inputs[output] * ports + output] += times;
    }
  }
}
