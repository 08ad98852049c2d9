import { OPEN } from '../../switch/schedule.js';
import { lowestBit, wordsFor } from './port-sets.js';

/** What it is worth to join two ports. Pairs that are worth nothing are left open. */
export type Weight = (input: number, output: number) => number;

/**
 * The heaviest matching for any weights: the Hungarian method, by shortest augmenting paths.
 *
 * The outputs enter one by one. Each takes the input that gains it most over that input's price, whose holder
 * moves on in turn, until one reaches a free input or drops out. The contested inputs then get dearer.
 * A search follows only the chains that could still beat the best end so far, so most are a few steps long.
 */
export class WeightedMatching {
  private readonly inputOf: Int32Array;
  private readonly outputOf: Int32Array;
  private readonly prices: Float64Array;
  /** For each input, the weight of the edge that holds it. */
  private readonly held: Float64Array;
  /** The edges of output k are those from `edgeStarts[k]` up to the next start. */
  private readonly edgeStarts: Int32Array;
  private readonly edgeInputs: Int32Array;
  private readonly edgeWeights: Float64Array;
  /** For each input that a search reached: what the best chain gains by taking it, and that chain's last edge. */
  private readonly gains: Float64Array;
  private readonly takers: Int32Array;
  private readonly takenAt: Float64Array;
  /** Those inputs, with the ones whose holders have been asked to move first. */
  private readonly reached: Int32Array;
  private readonly settledGains: Float64Array;

  constructor(private readonly ports: number) {
    this.inputOf = new Int32Array(ports);
    this.outputOf = new Int32Array(ports);
    this.prices = new Float64Array(ports);
    this.held = new Float64Array(ports);
    this.edgeStarts = new Int32Array(ports + 1);
    this.edgeInputs = new Int32Array(ports * ports);
    this.edgeWeights = new Float64Array(ports * ports);
    this.gains = new Float64Array(ports);
    this.takers = new Int32Array(ports);
    this.takenAt = new Float64Array(ports);
    this.reached = new Int32Array(ports);
    this.settledGains = new Float64Array(ports);
  }

  /**
   * For each output, its input or `OPEN`. `pairs` holds, for each output, the set of inputs to weigh.
   * Ties go to the ports at or after `favoured`; turn it to be fair.
   */
  readonly solve = (pairs: Int32Array, weight: Weight, favoured: number): Int32Array => {
    const { ports, inputOf, outputOf, prices, gains } = this;
    this.listEdges(pairs, weight, favoured);
    for (let port = 0; port < ports; port++) {
      inputOf[port] = outputOf[port] = OPEN;
      prices[port] = gains[port] = 0;
    }
    for (let k = 0; k < ports; k++) this.enter(favoured + k < ports ? favoured + k : favoured + k - ports);
    return inputOf;
  };

  private readonly listEdges = (pairs: Int32Array, weight: Weight, favoured: number): void => {
    const { ports, edgeStarts, edgeInputs, edgeWeights } = this;
    const words = wordsFor(ports);
    let count = 0;
    for (let output = 0; output < ports; output++) {
      // The favoured port's word comes first with its upper bits, and again last with its lower ones.
      for (
        let turn = 0, word = favoured >> 5;
        turn <= words;
        turn++, word = word + 1 === words ? 0 : word + 1
      ) {
        const part = turn === 0 ? -1 << favoured : turn === words ? ~(-1 << favoured) : -1;
        for (let bits = pairs[output * words + word] & part; bits !== 0; bits &= bits - 1) {
          const input = (word << 5) + lowestBit(bits);
          edgeInputs[count] = input;
          edgeWeights[count] = weight(input, output);
          if (edgeWeights[count] > 0) count++;
        }
      }
      edgeStarts[output + 1] = count;
    }
  };

  private readonly enter = (root: number): void => {
    const { outputOf, prices, held, edgeStarts, edgeInputs, edgeWeights } = this;
    const { gains, takers, takenAt, reached, settledGains } = this;
    // The best chain so far ends as `last` takes the free input `free`, or drops out if that is open.
    let best = 0;
    let last = root;
    let free = OPEN;
    let lastWeight = 0;
    let settled = 0;
    let count = 0;
    for (let output = root, gained = 0; ; ) {
      for (let edge = edgeStarts[output]; edge < edgeStarts[output + 1]; edge++) {
        const input = edgeInputs[edge];
        const gain = gained + edgeWeights[edge] - prices[input];
        if (gain <= best) continue;
        if (outputOf[input] === OPEN) {
          best = gain;
          last = output;
          free = input;
          lastWeight = edgeWeights[edge];
        } else if (gain > gains[input]) {
          if (gains[input] === 0) reached[count++] = input;
          gains[input] = gain;
          takers[input] = output;
          takenAt[input] = edgeWeights[edge];
        }
      }
      if (settled === count) break;
      let next = settled;
      for (let k = settled + 1; k < count; k++) if (gains[reached[k]] > gains[reached[next]]) next = k;
      const input = reached[next];
      if (gains[input] <= best) break;
      reached[next] = reached[settled];
      reached[settled] = input;
      settledGains[settled++] = gains[input];
      output = outputOf[input];
      gained = gains[input] + prices[input] - held[input];
      // So that rounding cannot lead the search back here.
      gains[input] = Infinity;
      if (gained <= best) continue;
      best = gained;
      last = output;
      free = OPEN;
    }
    for (let k = 0; k < settled; k++) prices[reached[k]] += settledGains[k] - best;
    for (let k = 0; k < count; k++) gains[reached[k]] = 0;
    this.shiftChain(last, free, lastWeight);
  };

  /** Each output on the chain takes its new input, and leaves its old one to the output before it. */
  private readonly shiftChain = (output: number, input: number, weight: number): void => {
    const { inputOf, outputOf, held, takers, takenAt } = this;
    for (;;) {
      const left = inputOf[output];
      inputOf[output] = input;
      if (input !== OPEN) {
        outputOf[input] = output;
        held[input] = weight;
      }
      if (left === OPEN) return;
      output = takers[left];
      input = left;
      weight = takenAt[left];
    }
  };
}
