import type { Timetable } from '../../switch/policy.js';
import type { PhaseLengths } from './stz-lengths.js';

/** `start-up` is the first d slots of a run, before the first service period. */
export type StzPhase = 'start-up' | 'round-robin' | 'normal clearing' | 'backlog clearing';

/** A phase runs in the slots [start, end). */
export interface PhaseSpan {
  phase: StzPhase;
  start: number;
  end: number;
}

/** Batch k arrives in the slots [kb, kb + b), and its three phases fill the same slots shifted by d. */
export class StzTimetable implements Timetable {
  constructor(private readonly lengths: PhaseLengths) {}

  phaseAt(slot: number): StzPhase {
    return this.spanAt(slot).phase;
  }

  phaseEnd(slot: number): number {
    return this.spanAt(slot).end;
  }

  spanAt(slot: number): PhaseSpan {
    const { b, d, s } = this.lengths;
    if (slot < d) return { phase: 'start-up', start: 0, end: d };
    const kb = slot - d - ((slot - d) % b);
    if (slot < kb + b) return { phase: 'round-robin', start: kb + d, end: kb + b };
    if (slot < kb + d + s) return { phase: 'normal clearing', start: kb + b, end: kb + d + s };
    return { phase: 'backlog clearing', start: kb + d + s, end: kb + b + d };
  }
}
