import type { CellList } from '../../switch/cells.js';
import { FifoBank } from '../../switch/fifo-bank.js';
import { fixedInt32Array } from '../../switch/fixed-array.js';
import { DelayHistogram } from './delay-histogram.js';
import type { VoqFigures } from './figures.js';

/** A larger switch is reported in square blocks of VOQs. */
const MAX_SIDE = 64;

/** Follows every cell from arrival to departure. It keeps slots modulo 2³², which is enough for a delay. */
export class WaitingCells {
  readonly delays = new DelayHistogram();
  private readonly arrivalSlots: FifoBank;
  /** When the cells that are leaving arrived. */
  private readonly arrivals: Int32Array;
  /** For each VOQ, its departures and then the sum of their delays. */
  private readonly totals: Float64Array;
  /** For each VOQ, the part of its cells' waiting that came before `restart`. */
  private readonly waitedBefore: Float64Array;

  constructor(private readonly ports: number) {
    this.arrivalSlots = new FifoBank(ports * ports);
    this.arrivals = fixedInt32Array(ports);
    this.totals = new Float64Array(2 * ports * ports);
    this.waitedBefore = new Float64Array(ports * ports);
  }

  readonly arrive = (slot: number, { voqs, count }: CellList): void => {
    const { arrivalSlots } = this;
    const now = slot | 0;
    for (let k = 0; k < count; k++) arrivalSlots.push(voqs[k], now);
  };

  /** Returns the sum of the cells' delays. */
  readonly depart = (slot: number, { voqs, count }: CellList): number => {
    const { arrivalSlots, delays, totals, arrivals } = this;
    const now = slot | 0;
    // A loop of its own, so that its cache misses overlap.
    for (let k = 0; k < count; k++) arrivals[k] = arrivalSlots.shift(voqs[k]);
    let delaySum = 0;
    for (let k = 0; k < count; k++) {
      const voq = voqs[k];
      const delay = (now - arrivals[k]) >>> 0;
      delays.add(delay);
      totals[2 * voq]++;
      totals[2 * voq + 1] += delay;
      delaySum += delay;
    }
    return delaySum;
  };

  /** Forgets what happened before `slot`, but not the cells that are waiting. */
  restart(slot: number): void {
    this.delays.clear();
    this.totals.fill(0);
    for (const voq of this.waitedBefore.keys()) this.waitedBefore[voq] = this.waitedBy(slot, voq);
  }

  /** The figures of the `slots` slots that came before `end`. */
  figures(end: number, slots: number): VoqFigures {
    const { ports, totals } = this;
    const blockSize = Math.ceil(ports / MAX_SIDE);
    const side = Math.ceil(ports / blockSize);
    const sumBlocks = (figureOf: (voq: number) => number): number[][] => {
      const rows = Array.from({ length: side }, () => new Array<number>(side).fill(0));
      for (let voq = 0; voq < ports * ports; voq++) {
        rows[Math.floor(voq / ports / blockSize)][Math.floor((voq % ports) / blockSize)] += figureOf(voq);
      }
      return rows;
    };
    const served = sumBlocks((voq) => totals[2 * voq]);
    const delaySums = sumBlocks((voq) => totals[2 * voq + 1]);
    // Little's law: a queue summed over slots is the time that its cells spent waiting in those slots.
    const queueSums = sumBlocks(
      (voq) => totals[2 * voq + 1] + this.waitedBy(end, voq) - this.waitedBefore[voq],
    );
    return {
      blockSize,
      served,
      meanQueue: queueSums.map((row) => row.map((sum) => sum / Math.max(1, slots))),
      meanDelay: delaySums.map((row, i) =>
        row.map((sum, j) => (served[i][j] > 0 ? sum / served[i][j] : null)),
      ),
    };
  }

  /** The slots before `slot` that the VOQ's present cells have spent in it. */
  private waitedBy(slot: number, voq: number): number {
    let sum = 0;
    this.arrivalSlots.forEach(voq, (arrival) => {
      sum += (slot - 1 - arrival) >>> 0;
    });
    return sum;
  }
}
