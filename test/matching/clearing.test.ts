import fc from 'fast-check';
import { expect, test } from 'vitest';
import { OptimalClearing } from '../../src/scheduling/matching/clearing.js';
import { OPEN } from '../../src/switch/schedule.js';
import { anyMatrix, isMatching, largestLineSum, voqsOf } from '../support/switch.js';

/** Serves up to `slots` slots, checking that each is a matching of real cells and lowers the largest line. */
function clear(clearing, cells, slots = Infinity) {
  const ports = Math.sqrt(cells.length);
  const left = [...cells];
  clearing.cells.set(cells);
  clearing.plan();
  for (let largest = largestLineSum(cells), slot = 0; largest > 0 && slot < slots; largest--, slot++) {
    const schedule = new Int32Array(ports).fill(OPEN);
    clearing.serve(schedule);
    const voqs = voqsOf(schedule);
    const real = voqs.every((voq) => left[voq]-- > 0);
    if (!real || !isMatching(voqs, ports) || largestLineSum(left) !== largest - 1) {
      throw new Error(`slot ${slot} is wrong: ${schedule}`);
    }
  }
  expect([...clearing.cells]).toEqual(left);
  return left;
}

test.each([
  ['small', fc.integer({ min: 2, max: 7 }), 40, 200],
  ['wider than a word', fc.constantFrom(32, 33, 65), 3, 5],
])('any matrix, %s, is emptied in exactly its largest line sum of slots', (_, ports, maxEntry, numRuns) => {
  fc.assert(
    fc.property(anyMatrix(ports, maxEntry), (cells) => {
      const left = clear(new OptimalClearing(Math.sqrt(cells.length)), cells);
      expect(Math.max(...left)).toBe(0);
    }),
    { seed: 1, numRuns },
  );
});

test('a clearing that is cut short leaves no mark on the next', () => {
  const matrix = anyMatrix(fc.constant(4), 20);
  fc.assert(
    fc.property(matrix, matrix, fc.nat(15), (first, second, slots) => {
      const clearing = new OptimalClearing(4);
      clear(clearing, first, slots);
      expect(Math.max(...clear(clearing, second))).toBe(0);
    }),
    { seed: 2 },
  );
});
