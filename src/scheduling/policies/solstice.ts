import type { HeldMatching, PeriodPolicy } from '../../switch/period-policy.js';
import type { Queues } from '../../switch/queues.js';
import { OptimalClearing } from '../matching/clearing.js';
import { cellsOf, lineSums } from '../matching/line-sums.js';

/**
 * Solstice, by Liu and others. It pads the demand to equal line sums, VOQs with cells first. While the entries
 * of at least r hold a perfect matching, that runs for its least entry. Then r is halved.
 *
 * The original leaves short holds to a packet switch. There is none here, so they run if the period has room.
 */
export class Solstice implements PeriodPolicy {
  constructor(
    private readonly ports: number,
    readonly period: number,
  ) {}

  plan(demand: Queues): Iterable<HeldMatching> {
    const clearing = new OptimalClearing(this.ports, 1 / 2);
    clearing.cells.set(this.padNonEmpty(cellsOf(demand)));
    clearing.plan();
    return clearing.matchings();
  }

  /** Padding an empty VOQ adds an entry that needs a matching of its own, so clearing does that only as it must. */
  private padNonEmpty(cells: Int32Array): Int32Array {
    const { ports } = this;
    const { rows, columns, largest } = lineSums(cells, ports);
    for (let input = 0; input < ports; input++) {
      for (let output = 0; output < ports; output++) {
        if (cells[input * ports + output] === 0) continue;
        const padding = largest - Math.max(rows[input], columns[output]);
        cells[input * ports + output] += padding;
        rows[input] += padding;
        columns[output] += padding;
      }
    }
    return cells;
  }
}
