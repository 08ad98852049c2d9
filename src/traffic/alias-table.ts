import type { Random } from '../support/random.js';

/**
 * Draws from a fixed distribution in constant time, by Walker's alias method: the top bits of one
 * random word pick a column, and the other bits choose between the column and its alias.
 */
export class AliasTable {
  private readonly coinBits: number;
  /** For each column, the coin values that keep it, and then its alias. */
  private readonly columns: Int32Array;

  /** Outcome `k` is drawn with a probability in proportion to `weights[k]`. */
  constructor(weights: readonly number[]) {
    const columnBits = Math.max(2, Math.ceil(Math.log2(weights.length)));
    const count = 2 ** columnBits;
    this.coinBits = 32 - columnBits;
    this.columns = new Int32Array(2 * count);

    const total = weights.reduce((sum, weight) => sum + weight);
    const heights = Array.from({ length: count }, (_, column) => ((weights[column] ?? 0) * count) / total);
    const short = [...heights.keys()].filter((column) => heights[column] < 1);
    const tall = [...heights.keys()].filter((column) => heights[column] >= 1);
    for (const column of heights.keys()) this.columns[2 * column + 1] = column;
    for (const column of short) {
      const donor = tall.at(-1);
      if (donor === undefined) break;
      this.columns[2 * column] = Math.round(heights[column] * 2 ** this.coinBits);
      this.columns[2 * column + 1] = donor;
      heights[donor] -= 1 - heights[column];
      if (heights[donor] < 1) short.push(...tall.splice(-1));
    }
  }

  /** Fills `outcomes` with independent draws. */
  draw(random: Random, outcomes: Int32Array): void {
    const { columns, coinBits } = this;
    const coinMask = ~(-1 << coinBits);
    random.fill(outcomes);
    for (let k = 0; k < outcomes.length; k++) {
      const bits = outcomes[k];
      const column = bits >>> coinBits;
      const alias = columns[2 * column + 1];
      // All ones or all zeros. A branch on a coin would be mispredicted half of the time.
      const keep = ((bits & coinMask) - columns[2 * column]) >> 31;
      outcomes[k] = alias ^ ((alias ^ column) & keep);
    }
  }
}
