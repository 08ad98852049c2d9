import { expect, test } from 'vitest';
import { Pim } from '../../src/scheduling/policies/pim.js';
import { Random } from '../../src/support/random.js';
import { OPEN } from '../../src/switch/schedule.js';
import { isMatching, queuesOf, range, sum, voqsOf } from '../support/switch.js';

function matchingsOfFullSwitch(ports, iterations, count) {
  const queues = queuesOf(Array(ports * ports).fill(1));
  const pim = new Pim(ports, iterations, new Random(1));
  return range(count).map((slot) => {
    const schedule = new Int32Array(ports).fill(OPEN);
    pim.schedule(slot, queues, schedule);
    return voqsOf(schedule);
  });
}

test('one iteration on a full switch serves every VOQ at (1 - (1 - 1/n)^n)/n', () => {
  const [ports, slots] = [4, 20_000];
  const served = matchingsOfFullSwitch(ports, 1, slots).flat();
  for (const voq of range(ports * ports)) {
    const rate = sum(served.map((other) => Number(other === voq))) / slots;
    expect(Math.abs(rate - (1 - (1 - 1 / ports) ** ports) / ports)).toBeLessThan(0.01);
  }
});

test('n iterations match every port of a full switch', () => {
  const matchings = matchingsOfFullSwitch(40, 40, 20);
  expect(matchings.map((voqs) => isMatching(voqs, 40) && voqs.length)).toEqual(Array(20).fill(40));
});
