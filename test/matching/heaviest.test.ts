import fc from 'fast-check';
import { expect, test } from 'vitest';
import { HeaviestMatching } from '../../src/scheduling/matching/heaviest.js';
import { CellList } from '../../src/switch/cells.js';
import { createPattern } from '../../src/traffic/patterns.js';
import { anyMatrix, isMatching, queuesOf, range, sum, voqsOf } from '../support/switch.js';
import { heaviestWeight } from './support.js';

/** A perfect matching is the heaviest if no cycle of outputs gains by passing its inputs on (Floyd-Warshall). */
function hasGainfulCycle(lengths, inputOf) {
  const all = range(inputOf.length);
  const weight = (holder, output) => lengths[inputOf[holder] * all.length + output];
  const gain = all.map((from) => all.map((to) => weight(to, from) - weight(from, from)));
  for (const via of all) {
    for (const row of gain) for (const to of all) row[to] = Math.max(row[to], row[via] + gain[via][to]);
  }
  return all.some((output) => gain[output][output] > 0);
}

/** Serves the heaviest matching slot after slot, and hands each to `check` with the queues it was made for. */
function follow(queues, traffic, slots, check) {
  const heaviest = new HeaviestMatching(queues);
  const cells = new CellList();
  for (let slot = 0; slot < slots; slot++) {
    const inputOf = heaviest.solve(slot % queues.ports).slice();
    expect(voqsOf(inputOf).length === queues.ports && isMatching(voqsOf(inputOf), queues.ports)).toBe(true);
    check(inputOf, queues.lengths);
    queues.serve(inputOf, cells);
    cells.clear();
    traffic.arrivals(slot, cells);
    queues.add(cells);
  }
}

test('its weight equals brute force, from any start and in every slot after', () => {
  fc.assert(
    fc.property(anyMatrix(fc.integer({ min: 2, max: 5 }), 30), fc.nat(), (start, seed) => {
      const queues = queuesOf(start);
      const { ports } = queues;
      follow(queues, createPattern('bernoulli', { ports, load: 0.7, seed }), 40, (inputOf, lengths) => {
        expect(sum(voqsOf(inputOf).map((voq) => lengths[voq]))).toBe(heaviestWeight(lengths));
      });
    }),
    { seed: 1 },
  );
});

test.each([
  [32, 'bernoulli'],
  [33, 'bursty'],
  [70, 'log-diagonal'],
])('no exchange improves it on %i ports under %s traffic', (ports, pattern) => {
  const traffic = createPattern(pattern, { ports, load: 0.98, seed: 1 });
  follow(queuesOf(Array(ports * ports).fill(0)), traffic, 100, (inputOf, lengths) => {
    expect(hasGainfulCycle(lengths, inputOf)).toBe(false);
  });
});

test('the exchange check does catch a lighter matching', () => {
  expect(hasGainfulCycle([3, 2, 2, 0], [0, 1])).toBe(true);
});
