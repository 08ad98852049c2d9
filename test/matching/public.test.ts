import fc from 'fast-check';
import { expect, test } from 'vitest';
import { HeaviestMatching } from '../../src/scheduling/matching/heaviest.js';
import { heaviestMatching, optimalClearing } from '../../src/scheduling/matching/public.js';
import { anyMatrix, isMatching, largestLineSum, queuesOf, range, sum, voqsOf } from '../support/switch.js';
import { heaviestWeight } from './support.js';

const reader = (matrix) => (input, output) => matrix[input * Math.sqrt(matrix.length) + output];

function weightFound(weights, turn) {
  const ports = Math.sqrt(weights.length);
  const voqs = voqsOf(heaviestMatching(ports, reader(weights), turn));
  expect(isMatching(voqs, ports) && voqs.every((voq) => weights[voq] > 0)).toBe(true);
  return sum(voqs.map((voq) => weights[voq]));
}

test.each([
  ['small whole', (entry) => entry % 4],
  ['fractional', Math.sqrt],
  ['negative', (entry) => entry - 10],
])('the heaviest matching equals brute force for %s weights', (_, weigh) => {
  fc.assert(
    fc.property(anyMatrix(fc.integer({ min: 1, max: 6 }), 30), fc.nat(), (entries, turn) => {
      const weights = entries.map(weigh);
      expect(weightFound(weights, turn)).toBeCloseTo(
        heaviestWeight(weights.map((weight) => Math.max(0, weight))),
        9,
      );
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('on large switches it weighs as much as the auction', () => {
  fc.assert(
    fc.property(anyMatrix(fc.constantFrom(31, 32, 33, 70), 9), fc.nat(), (lengths, turn) => {
      const auction = new HeaviestMatching(queuesOf(lengths)).solve(0);
      expect(weightFound(lengths, turn)).toBe(sum(voqsOf(auction).map((voq) => lengths[voq])));
    }),
    { seed: 2, numRuns: 15 },
  );
});

test('ties favour each port in turn', () => {
  const winners = (weight) => range(40).map((turn) => voqsOf(heaviestMatching(40, weight, turn))[0]);
  expect(winners((_, output) => Number(output === 0))).toEqual(range(40).map((input) => 40 * input));
  expect(winners((input) => Number(input === 0))).toEqual(range(40));
});

test('a weight may itself come from a matching', () => {
  const weight = (input, output) => Number(heaviestMatching(2, (a, b) => Number(a !== b))[output] === input);
  expect(heaviestMatching(2, weight)).toEqual([1, 0]);
});

test('optimal clearing visits every cell in the largest line sum of slots', () => {
  fc.assert(
    fc.property(anyMatrix(fc.integer({ min: 1, max: 6 }), 30), (cells) => {
      const plan = optimalClearing(Math.sqrt(cells.length), reader(cells));
      const visits = (voq) =>
        sum(plan.map(({ inputs, slots }) => (voqsOf(inputs).includes(voq) ? slots : 0)));
      expect(cells.every((count, voq) => visits(voq) >= count)).toBe(true);
      expect(sum(plan.map(({ slots }) => slots))).toBe(largestLineSum(cells));
    }),
    { seed: 3 },
  );
});

test.each([
  ['weight(0, 0) must be a finite number, not NaN', () => heaviestMatching(2, () => NaN)],
  ['weight(0, 0) must be a finite number, not undefined', () => heaviestMatching(2, () => {})],
  ['ports must be from 1 to 1,024', () => heaviestMatching(0, () => 1)],
  ['cells(0, 0) must be a whole number, not 0.5', () => optimalClearing(2, () => 0.5)],
  ['a port may have at most', () => optimalClearing(2, () => 2 ** 30)],
])('refused: %s', (message, call) => expect(call).toThrow(message));
