import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Eclipse } from '../../src/scheduling/policies/eclipse.js';
import { Solstice } from '../../src/scheduling/policies/solstice.js';
import { anyMatrix, largestLineSum, queuesOf, range, sum, voqsOf } from '../support/switch.js';

const permutations = (items) =>
  items.length === 0
    ? [[]]
    : items.flatMap((item) =>
        permutations(items.filter((other) => other !== item)).map((rest) => [item, ...rest]),
      );

const after = (cells, { inputs, slots }) =>
  cells.map((count, voq) => (voqsOf(inputs).includes(voq) ? Math.max(0, count - slots) : count));

/** The fewest cells that any plan leaves. Order does not matter, so each matching is held once or not at all. */
function leastLeft(cells, slots, reconfig, [inputs, ...others]) {
  if (!inputs) return sum(cells);
  const holding = range(Math.max(0, slots - reconfig)).map((k) =>
    leastLeft(after(cells, { inputs, slots: k + 1 }), slots - reconfig - k - 1, reconfig, others),
  );
  return Math.min(leastLeft(cells, slots, reconfig, others), ...holding);
}

const smallFrame = [
  anyMatrix(fc.integer({ min: 2, max: 3 }), 9),
  fc.integer({ min: 1, max: 3 }),
  fc.integer({ min: 4, max: 13 }),
];

test('Eclipse fits its frame, and serves (1 - 2D/W)(1 - 1/e) of the best plan', () => {
  fc.assert(
    fc.property(...smallFrame, (cells, reconfig, slots) => {
      const demand = queuesOf(cells);
      const plan = [...new Eclipse(demand.ports, slots).plan(demand, { slots, reconfig })];
      expect(sum(plan.map((held) => held.slots + reconfig))).toBeLessThanOrEqual(slots);
      const best = sum(cells) - leastLeft(cells, slots, reconfig, permutations(range(demand.ports)));
      const share = (1 - (2 * reconfig) / slots) * (1 - 1 / Math.E);
      expect(sum(cells) - sum(plan.reduce(after, cells))).toBeGreaterThanOrEqual(share * best);
    }),
    { seed: 1, numRuns: 80 },
  );
});

test('each step of Eclipse serves the most cells a slot of all matchings and holds', () => {
  fc.assert(
    fc.property(anyMatrix(fc.integer({ min: 2, max: 4 }), 12), fc.nat(6), (start, reconfig) => {
      const demand = queuesOf(start);
      let cells = start;
      const rate = (held) => (sum(cells) - sum(after(cells, held))) / (held.slots + reconfig);
      for (const held of new Eclipse(demand.ports, 1000).plan(demand, { slots: 1000, reconfig })) {
        const rates = permutations(range(demand.ports)).flatMap((inputs) =>
          range(12).map((k) => rate({ inputs, slots: k + 1 })),
        );
        expect(rate(held)).toBe(Math.max(...rates));
        cells = after(cells, held);
      }
      expect(sum(cells)).toBe(0);
    }),
    { seed: 2, numRuns: 30 },
  );
});

test('Solstice clears any demand in its largest line sum of lit slots', () => {
  fc.assert(
    fc.property(anyMatrix(fc.integer({ min: 2, max: 6 }), 50), (cells) => {
      const demand = queuesOf(cells);
      const plan = [...new Solstice(demand.ports, 1).plan(demand)];
      expect(sum(plan.reduce(after, cells))).toBe(0);
      expect(sum(plan.map(({ slots }) => slots))).toBe(largestLineSum(cells));
    }),
    { seed: 3 },
  );
});

test('Solstice pads the VOQs that have cells first, so one matching does where it can', () => {
  const plan = [...new Solstice(3, 1).plan(queuesOf([0, 0, 2, 0, 9, 0, 4, 0, 0]))];
  expect(plan.map(({ inputs, slots }) => [[...inputs], slots])).toEqual([[[2, 1, 0], 9]]);
});
