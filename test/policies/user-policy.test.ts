import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { simulate } from '../../src/commands/library.js';
import { packagePath } from '../../src/support/package.js';
import { scratch, xbarctl, xbarctlJson } from '../support/cli.js';
import { figuresOf } from '../support/runs.js';
import { anyScript, range } from '../support/switch.js';
import { byLot, play } from './support.js';

const withSchedule = (schedule) => simulate({ ports: 3, slots: 10, policy: () => ({ schedule }) });

test('a factory that rotates gives the results of round-robin, though it draws lots', async () => {
  const rotate = ({ ports, random }) => ({
    schedule: (slot) =>
      range(ports).map((output) => (output + ports - (slot % ports) + Math.floor(random())) % ports),
  });
  const options = { ports: 5, slots: 2000, seed: 3 };
  const builtIn = await simulate({ ...options, policy: 'round-robin' });
  expect(figuresOf(await simulate({ ...options, policy: rotate }))).toEqual({
    ...figuresOf(builtIn),
    policy: 'rotate',
  });
});

test('the example runs, between the bound and round-robin', async () => {
  const { meanQueue } = await xbarctlJson(
    'simulate',
    '--policy',
    packagePath('examples/oldest-port-first.mjs'),
  );
  expect(meanQueue).toBeGreaterThan((await simulate({ policy: 'output-queued' })).meanQueue);
  expect(meanQueue).toBeLessThan((await simulate({ policy: 'round-robin' })).meanQueue / 2);
});

test.each([
  [[1, -1, 1], 'not a matching: input 1 is joined to outputs 0 and 2'],
  [[0, 1, 3], 'output 2 needs an input from 0 to 2, or -1, not 3'],
  [[0, undefined, 2], 'output 1 needs an input from 0 to 2, or -1, not undefined'],
  [[0.5, 1, 2], 'output 0 needs an input from 0 to 2, or -1, not 0.5'],
  [[0, 1], 'schedule() must return an array of 3 inputs'],
  [undefined, 'schedule() must return an array of 3 inputs'],
])('the schedule %j is refused with its slot', async (bad, cause) => {
  await expect(withSchedule((slot) => (slot === 7 ? bad : [0, 1, 2]))).rejects.toThrow(`slot 7: ${cause}`);
});

test('a policy that serves nothing is stopped, since its trace would never drain', async () => {
  const trace = join(scratch(), 'one.csv');
  writeFileSync(trace, 'slot,input,output\n4,0,1\n');
  const policy = () => ({ schedule: () => [0, 1] });
  await expect(simulate({ ports: 2, trace, policy })).rejects.toThrow(
    /slot 1000005: .* no cell for 1,000,000 slots/,
  );
});

test.each([
  [
    'export default () => ({\n schedule() { return nothing; } });',
    /mine\.mjs, slot 0: nothing is not defined \(mine\.mjs:2\)/,
  ],
  ['export default (', /cannot load .*mine\.mjs: Unexpected token \(mine\.mjs:1\)\n/],
  ['export const policy = 1;', /mine\.mjs: the default export must be a function/],
  ['export default () => 1;', /mine\.mjs must return an object with a method schedule/],
])('a broken file gets one line: %j', async (source, message) => {
  const path = join(scratch(), 'mine.mjs');
  writeFileSync(path, source);
  const { code, stderr } = await xbarctl('simulate', '--policy', path);
  expect(stderr).toMatch(message);
  expect([code, stderr.split('\n').length]).toEqual([2, 2]);
});

test.each([0, 2 ** 32 - 40, 2 ** 52])(
  'ages and arrivals are those of the cells, from slot %d',
  async (start) => {
    await fc.assert(
      fc.asyncProperty(anyScript(3, 40, 5), fc.nat(3), async (offsets, reconfig) => {
        const script = new Map([...offsets].map(([slot, voqs]) => [start + slot, voqs]));
        const looks = [];
        const policy = (setup) => {
          const [age, arrivals, inner] = [setup.trackAges(), setup.trackArrivals(), byLot(setup)];
          return {
            schedule(slot, queues) {
              const arrived = arrivals().map(({ input, output }) => 3 * input + output);
              looks.push({ slot, ages: range(9).map((voq) => age(Math.floor(voq / 3), voq % 3)), arrived });
              return inner.schedule(slot, queues);
            },
          };
        };
        const { served } = await play({ policy, reconfig }, script, { skip: true });
        const expected = looks.map(({ slot }, k) => {
          const before = [...script].filter(([arrival]) => arrival < slot);
          const ages = range(9).map((voq) => {
            const left = served.filter(
              (record) => record.slot < slot && record.departures.includes(voq),
            ).length;
            return slot - (before.filter(([, voqs]) => voqs.includes(voq))[left]?.[0] ?? slot);
          });
          const arrived = before
            .filter(([arrival]) => arrival >= looks[k - 1]?.slot)
            .flatMap(([, voqs]) => voqs);
          return { slot, ages, arrived };
        });
        expect(looks).toEqual(expected);
      }),
      { seed: 1, numRuns: 10 },
    );
  },
);

const planning = (plan) => () => ({ frame: 5, plan });

test.each([
  ['length(3, 0) needs two ports from 0 to 2', () => ({ schedule: (_, queues) => queues.length(3, 0) })],
  ['length(0, -1) needs two ports', planning((demand) => demand.length(0, -1))],
  ['age(0, 0.5) needs two ports', ({ trackAges }) => trackAges()(0, 0.5)],
  ['call trackAges() in the factory', ({ trackAges }) => ({ schedule: trackAges })],
  ['a period policy sees only lengths', ({ trackArrivals }) => ({ plan: trackArrivals() })],
  ['frame must be from 1', () => ({ frame: 0, plan: () => [] })],
  ['period must be from 1', () => ({ period: 2e9, plan: () => [] })],
  ['slot 0: plan() must return a list', planning(() => {})],
  ['needs inputs: an array of 3', planning(() => [[0, 1, 2]])],
  ['needs slots: a whole number, not 0.5', planning(() => [{ inputs: [0, 1, 2], slots: 0.5 }])],
  ['not a matching: input 0', planning(() => [{ inputs: [0, 0, 2], slots: 1 }])],
])('refused: %s', (message, policy) =>
  expect(simulate({ ports: 3, slots: 10, policy })).rejects.toThrow(message),
);

test('a period policy that serves nothing is stopped too', async () => {
  const policy = () => ({ frame: 5000, plan: () => [{ inputs: [0, 1, 2], slots: 5000 }] });
  const trace = join(scratch(), 'one.csv');
  writeFileSync(trace, 'slot,input,output\n4,0,1\n');
  await expect(simulate({ ports: 3, trace, policy })).rejects.toThrow('no cell for 1,000,000 slots');
});
