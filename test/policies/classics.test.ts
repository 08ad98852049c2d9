// The field's schedulers: each slot against its definition, and whole runs against other simulators.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { choosePolicy, createScheduler } from '../../src/scheduling/policies/choice.js';
import { createPattern } from '../../src/traffic/patterns.js';
import { heaviestWeight } from '../matching/support.js';
import { xbarctlJson } from '../support/cli.js';
import { sampled, shortOrFull } from '../support/length.js';
import { range, runEngine, sum, voqsOf } from '../support/switch.js';

/** Hands `check` each busy slot's matching, with each VOQ as the list of its cells' ages. */
async function follow(policy, { ports, seed, slots = 60 }, check) {
  const scheduler = await createScheduler(choosePolicy({ policy }), { ports, load: 0.95, seed });
  const { records } = runEngine({
    ports,
    scheduler,
    slots,
    traffic: createPattern('bernoulli', { ports, load: 0.95, seed }),
  });
  const waiting = range(ports * ports).map(() => []);
  for (const { slot, departures, admitted } of records) {
    if (waiting.some(({ length }) => length > 0))
      check(
        departures,
        waiting.map((cells) => cells.map((arrival) => slot - arrival)),
      );
    for (const voq of departures) waiting[voq].shift();
    for (const voq of admitted) waiting[voq].push(slot);
  }
}

const cellsAtPorts = (voq, voqs) =>
  sum(range(4).map((other) => voqs[voq - (voq % 4) + other].length + voqs[4 * other + (voq % 4)].length));

test.each([
  ['ocf', (cells) => cells[0]],
  ['lpf', (_, voq, voqs) => cellsAtPorts(voq, voqs)],
  ['max-size', () => 1],
  ['maxweight:alpha=0.5', ({ length }) => Math.sqrt(length)],
  ['maxweight:alpha=2', ({ length }) => length ** 2],
])('%s picks the heaviest matching by its own weights', async (policy, weigh) => {
  const check = (departures, voqs) => {
    const weights = voqs.map((cells, voq) => (cells.length > 0 ? weigh(cells, voq, voqs) : 0));
    expect(sum(departures.map((voq) => weights[voq]))).toBeCloseTo(heaviestWeight(weights), 9);
  };
  await fc.assert(
    fc.asyncProperty(fc.nat(), (seed) => follow(policy, { ports: 4, seed }, check)),
    { seed: 1, numRuns: 10 },
  );
});

test.each([5, 34])('wavefront on %i ports equals a sweep of the diagonals', async (ports) => {
  let corner = 0;
  await follow('wavefront', { ports, seed: 1 }, (departures, voqs) => {
    const inputs = Array(ports).fill(-1);
    for (const diagonal of range(2 * ports - 1)) {
      for (const row of range(ports).filter((row) => row <= diagonal && diagonal - row < ports)) {
        const [input, output] = [
          (row + Math.floor(corner / ports)) % ports,
          (diagonal - row + corner) % ports,
        ];
        if (voqs[input * ports + output].length > 0 && inputs[output] < 0 && !inputs.includes(input))
          inputs[output] = input;
      }
    }
    expect(departures).toEqual(voqsOf(inputs));
    corner++;
  });
});

test.each([5, 34])(
  'ilqf on %i ports, given time, serves a longest VOQ and leaves none between idle ports',
  async (ports) => {
    await follow(`ilqf:iterations=${ports}`, { ports, seed: 1 }, (departures, voqs) => {
      const clashes = (a, b) => a % ports === b % ports || Math.floor(a / ports) === Math.floor(b / ports);
      const longest = Math.max(...voqs.map(({ length }) => length));
      const passedOver = (voq) => voqs[voq].length > 0 && !departures.some((served) => clashes(served, voq));
      expect(range(voqs.length).filter(passedOver)).toEqual([]);
      expect(departures.some((voq) => voqs[voq].length === longest)).toBe(true);
    });
  },
);

// From SIM and switch-simulator, which count delays from 0.
test.each(
  sampled([
    [
      'uniform',
      {
        lpf: 4.36,
        ocf: 6.21,
        'max-size': 4.4,
        ilqf: 7.75,
        wavefront: 8.31,
        serena: 53.8,
        'qps-serena': 32.5,
      },
    ],
    [
      'log-diagonal',
      {
        lpf: 3.4,
        ocf: 5.24,
        'max-size': 4.01,
        ilqf: 6.98,
        wavefront: 15.3,
        serena: 29.8,
        'qps-serena': 20.1,
      },
    ],
  ]),
)('mean delays on 16 ports under %s traffic at load 0.9', async (traffic, known) => {
  for (const [policy, delay] of Object.entries(known)) {
    const flags = `--ports 16 --load 0.9 --slots ${shortOrFull('50k', '200k')} --traffic ${traffic} --policy ${policy}`;
    const { meanDelay } = await xbarctlJson('simulate', ...flags.split(' '));
    expect(Math.abs(meanDelay / (delay + 1) - 1), policy).toBeLessThan(0.05);
  }
});
