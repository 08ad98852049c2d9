import type { HeldMatching } from '../../switch/period-policy.js';
import type { Queues } from '../../switch/queues.js';
import { OPEN, type Schedule } from '../../switch/schedule.js';
import { BipartiteMatching } from './bipartite.js';
import { cellsOf, lineSums } from './line-sums.js';
import { addPort, removePort } from './port-sets.js';

/** How far the threshold falls when it admits no perfect matching. Nearer 1 gives fewer, costlier matchings. */
const THRESHOLD_STEP = 0.75;

/**
 * Optimal clearing: empties a matrix of cells in exactly its largest row or column sum of slots.
 *
 * The matrix is padded until every line has that sum. Such a matrix always holds a perfect matching,
 * and taking one away leaves another such matrix. Only entries above a falling threshold are matched,
 * so each matching is held for many slots. Matchings are found as they fall due, which spreads the work.
 */
export class OptimalClearing {
  /** The cells still to serve, by VOQ. The owner may take cells away, and must `plan` after adding any. */
  readonly cells: Int32Array;

  private readonly padded: Int32Array;
  private readonly matching: BipartiteMatching;
  private threshold = 0;
  private slotsLeft = 0;
  private holdLeft = 0;

  constructor(
    private readonly ports: number,
    private readonly thresholdStep = THRESHOLD_STEP,
  ) {
    this.cells = new Int32Array(ports * ports);
    this.padded = new Int32Array(ports * ports);
    this.matching = new BipartiteMatching(ports);
  }

  /** Starts on the cells that are there now. */
  plan(): void {
    const { ports, padded } = this;
    const { rows, columns, largest } = lineSums(this.cells, ports);
    this.slotsLeft = largest;
    this.holdLeft = 0;
    if (largest === 0) return;

    padded.set(this.cells);
    for (let input = 0, output = 0; input < ports && output < ports; ) {
      const padding = largest - Math.max(rows[input], columns[output]);
      padded[input * ports + output] += padding;
      rows[input] += padding;
      columns[output] += padding;
      if (rows[input] === largest) input++;
      else output++;
    }
    for (let output = 0; output < ports; output++) this.matching.release(output);
    this.setThreshold(padded.reduce((most, entry) => Math.max(most, entry)));
  }

  /** Serves one slot, which lowers the largest line sum by one. */
  serve(schedule: Schedule): void {
    if (this.slotsLeft === 0) return;
    if (this.holdLeft === 0) this.peelMatching();
    this.slotsLeft--;
    this.holdLeft--;
    const { ports, cells } = this;
    const { inputOf } = this.matching;
    for (let output = 0; output < ports; output++) {
      const voq = inputOf[output] * ports + output;
      if (cells[voq] === 0) continue;
      cells[voq]--;
      schedule[output] = inputOf[output];
    }
  }

  /** In place of `serve`: the whole plan, as perfect matchings and the slots for which each is held. */
  *matchings(): Generator<HeldMatching, void> {
    while (this.slotsLeft > 0) {
      this.peelMatching();
      this.slotsLeft -= this.holdLeft;
      yield { inputs: this.matching.inputOf.slice(), slots: this.holdLeft };
    }
  }

  /** Mends the last matching where it wore thin, and takes it off the matrix as often as it fits. */
  private peelMatching(): void {
    const { ports, padded, matching } = this;
    const { inputOf } = matching;
    for (let output = 0; output < ports; output++) {
      const input = inputOf[output];
      if (input === OPEN || padded[input * ports + output] >= this.threshold) continue;
      removePort(matching.edges, input, output * matching.words);
      matching.release(output);
    }
    while (!matching.grow(0)) this.setThreshold(Math.floor(this.threshold * this.thresholdStep));
    let hold = this.slotsLeft;
    for (let output = 0; output < ports; output++) {
      hold = Math.min(hold, padded[inputOf[output] * ports + output]);
    }
    for (let output = 0; output < ports; output++) padded[inputOf[output] * ports + output] -= hold;
    this.holdLeft = hold;
  }

  private setThreshold(threshold: number): void {
    const { ports, padded } = this;
    const { edges, words } = this.matching;
    this.threshold = threshold;
    edges.fill(0);
    for (let input = 0; input < ports; input++) {
      for (let output = 0; output < ports; output++) {
        if (padded[input * ports + output] >= threshold) addPort(edges, input, output * words);
      }
    }
  }
}

/** The matchings that clear `demand`. They are perfect, so some of their crosspoints have nothing to serve. */
export function clearingMatchings(demand: Pick<Queues, 'ports' | 'length'>): Generator<HeldMatching, void> {
  const clearing = new OptimalClearing(demand.ports);
  clearing.cells.set(cellsOf(demand));
  clearing.plan();
  return clearing.matchings();
}
