import { wordsFor } from './port-sets.js';
import { WeightedMatching } from './weighted.js';

/**
 * Turns shares of the slots into matchings. By Birkhoff's theorem, shares that add up to 1 at every port are a mix of
 * perfect matchings. Here each slot goes to the VOQs that are owed the most, which also spaces each one's turns evenly.
 */
export class Turns {
  /** For each VOQ, its shares so far less its turns. A share too small for one table gets its turn in a later one. */
  private readonly debts: Float64Array;
  private readonly matcher: WeightedMatching;
  private readonly everyPair: Int32Array;

  constructor(private readonly ports: number) {
    this.debts = new Float64Array(ports * ports);
    this.matcher = new WeightedMatching(ports);
    const words = wordsFor(ports);
    this.everyPair = new Int32Array(ports * words).map(
      (_, k) => 2 ** Math.min(ports - 32 * (k % words), 32) - 1,
    );
  }

  /** `count` perfect matchings: for each output, its input. */
  take(shares: Float64Array, count: number): Int32Array[] {
    const { ports, debts, matcher, everyPair } = this;
    let lift = 0;
    const weight = (input: number, output: number): number => debts[input * ports + output] + lift;
    return Array.from({ length: count }, () => {
      let least = 0;
      for (let voq = 0; voq < debts.length; voq++) {
        debts[voq] += shares[voq];
        least = Math.min(least, debts[voq]);
      }
      // Once every pair is worth something, the heaviest matching leaves no port out.
      lift = 1 - least;
      const inputs = matcher.solve(everyPair, weight, 0).slice();
      for (let output = 0; output < ports; output++) debts[inputs[output] * ports + output]--;
      return inputs;
    });
  }

  reset(): void {
    this.debts.fill(0);
  }
}
