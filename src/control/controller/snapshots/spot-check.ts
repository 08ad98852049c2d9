import type { Span } from '../../../switch/span.js';

/** In periods. Each spot check makes the next wait longer, so an overloaded VOQ costs the wire little. */
const PATIENCE = { first: 2, most: 64 };

/**
 * Looks for a stuck crosspoint. Over a period its VOQ cannot be told from one that got more cells, but two snapshots
 * one slot apart show whether a closed crosspoint carried its cell. This picks that slot, and changes no schedule.
 */
export class SpotCheck {
  /** The longest VOQ, and the periods for which it has been that and has not fallen. */
  private voq = -1;
  private length = 0;
  private periods = 0;
  private patience = PATIENCE.first;

  onPeriod(lengths: Int32Array): void {
    const length = lengths.reduce((most, cells) => Math.max(most, cells));
    const stays = length > 0 && length >= this.length && lengths[this.voq] === length;
    this.periods = stays ? this.periods + 1 : 0;
    if (!stays) this.voq = lengths.indexOf(length);
    this.length = length;
  }

  /** Where to cut a span, and take a snapshot: before and after a slot that serves the suspect, if there is one. */
  cutsIn({ inputs, slots, rotates }: Span): number[] {
    if (this.periods < this.patience) return [];
    const ports = inputs.length;
    const column = inputs.indexOf(Math.floor(this.voq / ports));
    const turn = ((this.voq % ports) - column + ports) % ports;
    // A snapshot follows a word, so the slot cannot be the span's first.
    const step = rotates ? turn || ports : 1;
    if (column < 0 || (!rotates && turn !== 0) || step >= slots) return [];
    this.periods = 0;
    this.patience = Math.min(this.patience + 1, PATIENCE.most);
    return [step, step + 1];
  }
}
