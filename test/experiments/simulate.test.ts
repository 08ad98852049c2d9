import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { simulate } from '../../src/commands/library.js';
import { scratch } from '../support/cli.js';
import { range } from '../support/switch.js';

function slotTrace(rows) {
  const path = join(scratch(), 'trace.csv');
  writeFileSync(path, `slot,input,output\n${rows.join('\n')}\n`);
  return path;
}

async function warningsOf(options) {
  const warnings = [];
  await simulate(options, { warn: (message) => warnings.push(message) });
  return warnings;
}

test('the default run is whole periods of stz, and its result is plain JSON', async () => {
  const result = await simulate();
  expect(result).toMatchObject({ ports: 8, policy: 'stz', load: 0.875, slots: 19 * 533, warmup: 2 * 533 });
  expect(JSON.parse(JSON.stringify(result))).toEqual(result);
});

test('replaying the arrivals of a run gives its departures', async () => {
  const [arrivals, first, second] = ['in', 'out1', 'out2'].map((name) => join(scratch(), name));
  const options = { ports: 5, phases: '40,12,36', slots: 1000, lag: 3 };
  const { arrived, served } = await simulate({ ...options, arrivals, departures: first });
  await simulate({ ...options, trace: arrivals, departures: second });
  const rows = (path) => readFileSync(path, 'utf8').trimEnd().split('\n').slice(1);
  expect([rows(arrivals).length, rows(first).length]).toEqual([arrived, served]);
  expect(rows(second)).toEqual(rows(first));
});

test('plain stz drains a trace on one VOQ through its backlog', async () => {
  const result = await simulate({
    ports: 8,
    phases: '50,10,48',
    trace: slotTrace(range(500).map((slot) => [slot, 1, 2])),
  });
  expect(result).toMatchObject({ arrived: 500, served: 500, queued: 0, unstable: false });
  // Of each batch of 50 cells, round-robin serves 5 and normal clearing 8. Then 2 leave in a period.
  expect(result.backlog.joined).toBe(370);
  expect(result.periods.withBacklog).toBe(185);
});

test('a trillion idle slots cost nothing', async () => {
  const result = await simulate({
    ports: 2,
    phases: '10,4,8',
    trace: slotTrace(['0,0,0', '1000000000000,0,0']),
  });
  expect(result).toMatchObject({ slots: 1e12 + 5, served: 2, meanDelay: 4, periods: { count: 1e11 } });
});

test('batch takes the period of stz', async () => {
  expect((await simulate({ policy: 'batch', constants: 'proof', slots: 10 })).period).toBe(10_780);
});

test('the onboard generator is other traffic of the same load', async () => {
  const [host, onboard] = await Promise.all(['host', 'onboard'].map((source) => simulate({ source })));
  expect(onboard.arrived).not.toBe(host.arrived);
  expect(onboard.arrived / onboard.slots / 8).toBeCloseTo(0.875, 1);
});

test.each([
  [{ traffic: 'diagonal', slots: 2000 }, /too uneven for stz/],
  [{ slots: 1000 }, /less than two periods of 533/],
  [{ policy: 'islip', fill: true, slots: 10 }, /--fill does nothing for islip/],
  [{ policy: 'islip', burst: 4, slots: 10 }, /--burst does nothing/],
])('%j gets one warning', async (options, warning) => {
  expect(await warningsOf(options)).toEqual([expect.stringMatching(warning)]);
});

test('a warm-up that outlasts its trace is dropped, with a warning', async () => {
  const warnings = await warningsOf({ policy: 'islip', trace: slotTrace(['0,0,1']), warmup: 50 });
  expect(warnings).toEqual(['the run ended within --warmup 50, so its figures cover all of it']);
});

test.each([
  [{ ports: 1025 }, '--ports must be from 2 to 1,024, not 1025'],
  [{ ports: 2.5 }, '--ports must be a whole number'],
  [{ load: 0 }, '--load must be from'],
  [{ load: 1 }, 'lower --load or --constants, or give --phases'],
  [{ policy: 'slip' }, '--policy must be one of stz, batch,'],
  [{ policy: './absent.js' }, 'cannot read ./absent.js: no such file'],
  [{ traffic: 'poisson' }, '--traffic must be one of bernoulli,'],
  [
    { constants: '4,2' },
    '--constants must be proof, practical or three positive numbers CB,CD,CS, not "4,2"',
  ],
  [{ constants: '2,2,3' }, 'leave no backlog clearing phase'],
  [{ phases: '10,4.5,8' }, '--phases must be whole numbers'],
  [{ phases: '10,4,8', constants: 'proof' }, 'not both'],
  [{ ports: 256, constants: 'proof', slots: 1e8 }, 'past the limit of 470,000,000'],
  [{ slots: 10, warmup: 10 }, 'leaves nothing to measure'],
  [{ source: 'onboard', traffic: 'uniform' }, 'bernoulli traffic only'],
  [{ source: 'onboard', ports: 33 }, 'at most 32 ports'],
  [{ trace: 'a.csv', traffic: 'uniform' }, 'not both'],
  [{ arrivals: 'same.csv', departures: 'same.csv' }, 'give each a file of its own'],
  [{ departures: '/no/such/folder/out.csv' }, 'cannot write /no/such/folder/out.csv'],
])('%j is refused', async (options, cause) => {
  await expect(simulate(options)).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining(cause),
  });
});

test('a log never overwrites the trace', async () => {
  const trace = slotTrace(['0,0,1']);
  await expect(simulate({ trace, departures: trace })).rejects.toThrow('it is also an input');
  expect(readFileSync(trace, 'utf8')).toContain('0,0,1');
});
