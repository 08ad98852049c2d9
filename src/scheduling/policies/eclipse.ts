import type { HeldMatching, Period, PeriodPolicy } from '../../switch/period-policy.js';
import type { Queues } from '../../switch/queues.js';
import { OPEN } from '../../switch/schedule.js';
import { cellsOf } from '../matching/line-sums.js';
import { allPairs } from '../matching/port-sets.js';
import { WeightedMatching } from '../matching/weighted.js';

/**
 * Eclipse, by Bojja Venkatakrishnan, Alizadeh and Viswanath. Until the period is full, it picks the matching and
 * the hold that serve the most cells a slot, counting the D dark slots. In a period of W slots that serves
 * at least (1 - 2D/W)(1 - 1/e) of what the best plan would.
 */
export class Eclipse implements PeriodPolicy {
  private readonly matching: WeightedMatching;
  private readonly pairs: Int32Array;

  constructor(
    private readonly ports: number,
    readonly period: number,
  ) {
    this.matching = new WeightedMatching(ports);
    this.pairs = allPairs(ports);
  }

  *plan(demand: Queues, { slots, reconfig }: Period): Generator<HeldMatching> {
    const cells = cellsOf(demand);
    for (let left = slots - reconfig; left > 0; ) {
      const hold = Math.min(this.bestHold(cells, slots - reconfig, reconfig), left);
      if (hold === 0) return;
      const { inputs, voqs } = this.bestMatching(cells, hold);
      for (const voq of voqs) cells[voq] -= Math.min(hold, cells[voq]);
      yield { inputs, slots: hold };
      left -= hold + reconfig;
    }
  }

  /** The best hold empties some VOQ exactly, or is the longest that there is room for. 0 if no cell waits. */
  private bestHold(cells: Int32Array, longest: number, reconfig: number): number {
    const holds = new Set(cells.map((length) => Math.min(length, longest)).sort());
    holds.delete(0);
    let best = { hold: 0, rate: 0 };
    // A longer hold never serves more cells in a lit slot, which rules most of them out unseen.
    let litRate = this.ports;
    for (const hold of holds) {
      if ((litRate * hold) / (hold + reconfig) < best.rate) continue;
      const served = this.bestMatching(cells, hold).voqs.reduce(
        (sum, voq) => sum + Math.min(hold, cells[voq]),
        0,
      );
      const rate = served / (hold + reconfig);
      if (rate >= best.rate) best = { hold, rate };
      litRate = served / hold;
    }
    return best.hold;
  }

  private bestMatching(cells: Int32Array, hold: number): { inputs: number[]; voqs: number[] } {
    const { ports, matching, pairs } = this;
    const served = (input: number, output: number): number => Math.min(hold, cells[input * ports + output]);
    const inputs = Array.from(matching.solve(pairs, served, 0));
    return {
      inputs,
      voqs: inputs.flatMap((input, output) => (input === OPEN ? [] : input * ports + output)),
    };
  }
}
