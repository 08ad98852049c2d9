import type { Random } from '../../../support/random.js';
import type { CellList } from '../../../switch/cells.js';
import type { Traffic } from '../../../switch/traffic.js';
import { exponential, firstAbove } from './sampling.js';

/** Keeps the logarithm finite for a VOQ that takes a cell in every slot. */
const ALMOST_ONE = 1 - 1e-12;

/**
 * Independent Bernoulli arrivals at each VOQ, at rates that change every `slotsEach` slots.
 *
 * A VOQ of rate p is given a stretch of length -ln(1 - p) on a line, and a Poisson process falls on the line.
 * It hits the stretch with probability p, so a slot costs a draw for each cell and not one for each VOQ.
 */
export class MatrixTraffic implements Traffic {
  /** Where each VOQ's stretch ends. */
  private readonly ends: Float64Array;
  private current = -1;

  constructor(
    ports: number,
    private readonly ratesOf: (matrix: number) => Float64Array,
    private readonly slotsEach: number,
    private readonly endSlot: number,
    private readonly random: Random,
  ) {
    this.ends = new Float64Array(ports * ports);
  }

  arrivals(slot: number, cells: CellList): void {
    if (slot >= this.endSlot) return;
    const matrix = Math.floor(slot / this.slotsEach);
    if (matrix !== this.current) this.layOut(matrix);
    const { ends, random } = this;
    for (let point = exponential(random); point < ends[ends.length - 1]; ) {
      const voq = firstAbove(ends, point);
      cells.push(voq);
      point = ends[voq] + exponential(random);
    }
  }

  nextSlot(slot: number): number {
    return slot < this.endSlot ? slot : Infinity;
  }

  private layOut(matrix: number): void {
    this.current = matrix;
    let end = 0;
    for (const [voq, rate] of this.ratesOf(matrix).entries()) {
      end -= Math.log1p(-Math.min(rate, ALMOST_ONE));
      this.ends[voq] = end;
    }
  }
}
