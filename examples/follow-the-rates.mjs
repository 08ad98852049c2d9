// A policy that plans tables: each VOQ gets turns in proportion to the cells that last came to it or wait in it.
//   xbarctl simulate --policy examples/follow-the-rates.mjs --tables --device-fill --traffic hotspot --lag 8k
import { heaviestMatching } from 'xbarctl';

const TABLE_WORDS = 100;

export default ({ ports }) => ({
  tableWords: TABLE_WORDS,
  plan(_demand, { measured }) {
    // Until the first snapshot comes, all VOQs count the same.
    const cells = (i, j) => 1 + (measured ? measured.arrivals(i, j) + measured.length(i, j) / 4 : 0);
    const turns = Array.from({ length: ports }, () => new Array(ports).fill(0));
    const table = Array.from({ length: TABLE_WORDS }, (_, word) => {
      const inputs = heaviestMatching(ports, (i, j) => cells(i, j) / (1 + 2 * turns[i][j]), word);
      for (const [output, input] of inputs.entries()) turns[input][output]++;
      return inputs;
    });
    return { table };
  },
});
