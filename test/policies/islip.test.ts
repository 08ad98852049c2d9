import { expect, test } from 'vitest';
import { Islip } from '../../src/scheduling/policies/islip.js';
import { createPattern } from '../../src/traffic/patterns.js';
import { range, runEngine } from '../support/switch.js';

/** iSLIP as McKeown describes it, with no bit sets. */
function plainIslip(ports, iterations) {
  const grantPointers = Array(ports).fill(0);
  const acceptPointers = Array(ports).fill(0);
  const orders = range(ports).map((first) => range(ports).map((k) => (first + k) % ports));
  return {
    schedule(_slot, queues, schedule) {
      for (let iteration = 0; iteration < iterations; iteration++) {
        const busy = new Set(schedule);
        const grants = grantPointers.map((pointer, output) =>
          schedule[output] < 0
            ? orders[pointer].find((i) => !busy.has(i) && queues.length(i, output) > 0)
            : undefined,
        );
        for (const input of range(ports)) {
          const output = orders[acceptPointers[input]].find((j) => grants[j] === input);
          if (output === undefined) continue;
          schedule[output] = input;
          if (iteration > 0) continue;
          grantPointers[output] = (input + 1) % ports;
          acceptPointers[input] = (output + 1) % ports;
        }
      }
    },
  };
}

test.each([
  [2, 1],
  [5, 3],
  [16, 1],
  [32, 5],
  [33, 2],
  [64, 6],
  [70, 70],
])('%i ports and %i iterations match the plain algorithm in every slot', (ports, iterations) => {
  const slots = Math.min(300, Math.ceil(5000 / iterations));
  const run = (scheduler) =>
    runEngine({
      ports,
      scheduler,
      slots,
      traffic: createPattern('bernoulli', { ports, load: 0.95, seed: ports }),
    }).records;
  expect(run(new Islip(ports, iterations))).toEqual(run(plainIslip(ports, iterations)));
});
