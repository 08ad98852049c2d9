import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { simulate } from '../../src/commands/library.js';
import { packagePath } from '../../src/support/package.js';
import { scratch } from '../support/cli.js';
import { policySource, resultFiles, sweepIn } from './support.js';

test('each row is what simulate gives, in the CSV and the JSON alike, on the same arrivals', async () => {
  const cwd = scratch();
  const { stdout } = await sweepIn(
    cwd,
    '--ports 3,5 --load 0.6 --policy stz:constants=5,2,2.25:fill,pim --iterations 2 --seed 1..2 --slots 9k --out a --json',
  );
  const { runs } = JSON.parse(stdout);
  const variants = {
    'stz:constants=5,2,2.25:fill': { policy: 'stz', constants: '5,2,2.25', fill: true },
    'pim:iterations=2': { policy: 'pim', iterations: 2 },
  };
  expect(runs).toHaveLength(8);
  for (const { policy, ports, seed, ...row } of runs) {
    const alone = await simulate({ ...variants[policy], ports, seed, load: 0.6, slots: 9000 });
    const { arrived, served, meanQueue, meanDelay, delay } = alone;
    expect(row).toMatchObject({ arrived, served, meanQueue, meanDelay, delayP99: delay.p99 });
  }
  // Two sizes and two seeds, whatever the policy.
  expect(new Set(runs.map(({ arrived }) => arrived)).size).toBe(4);

  const [csv, json] = resultFiles(cwd, 'a');
  expect(json).toBe(stdout);
  expect(Papa.parse(csv.trim(), { header: true, dynamicTyping: true }).data).toEqual(runs);
});

test('an unstable run is flagged and not averaged', async () => {
  const { stdout } = await sweepIn(scratch(), '--policy pim:iterations=1 --load 0.3,0.9 --slots 5k --json');
  const { points } = JSON.parse(stdout);
  expect(points[0]).toMatchObject({ unstable: false, meanQueue: expect.any(Number) });
  expect(points[1]).toMatchObject({ unstable: true, meanQueue: null, meanDelay: null });
});

test('a trace is scaled to each load', async () => {
  const trace = packagePath('fixtures/racks.pcap');
  const { stdout } = await sweepIn(scratch(), '--policy islip --load 0.2,0.8 --json --trace', trace);
  const [light, heavy] = JSON.parse(stdout).runs;
  expect([light.served, light.queued]).toEqual([heavy.served, 0]);
  expect(light.slots).toBeGreaterThan(2 * heavy.slots);
});

test('a policy file starts afresh in every run, and its name is no formula in the CSV', async () => {
  const cwd = scratch();
  writeFileSync(join(cwd, '=1+1.mjs'), policySource('if (slot === 0 && calls > 0) throw new Error("stale")'));
  const { code } = await sweepIn(cwd, '--policy =1+1.mjs --seed 1,2 --slots 99 --jobs 1 --out a');
  expect(code).toBe(0);
  expect(resultFiles(cwd, 'a')[0].split('\n')[1]).toMatch(/^'=1\+1\.mjs,8,/);
});

test.each([
  ['throw new Error("oops")', 2, 'slot 0: oops'],
  ['process.exit(3)', 1, 'exited with code 3'],
])('a run that ends in %s is named, and the others are saved', async (statement, exit, cause) => {
  const cwd = scratch();
  writeFileSync(join(cwd, 'p.mjs'), policySource(`if (ports === 4) ${statement}`));
  const { code, stderr } = await sweepIn(cwd, '--policy p.mjs --ports 3,4 --slots 99 --jobs 1 --out a');
  expect(code).toBe(exit);
  expect(stderr).toMatch(/^error: p.mjs on 4 ports, seed 1: .*1 of 2 runs failed; 1 saved in a\)\n$/);
  expect(stderr).toContain(cause);
  expect(readdirSync(join(cwd, 'a', 'runs'))).toEqual([expect.stringContaining('_n3_')]);
});

test.each([
  ['--policy islip,islop', '--policy must be one of'],
  ['--shard 1/2 --report a.html', 'give --report to "sweep merge"'],
  ['--ports 8 paper', 'put the options after "paper"'],
])('%s is refused in one line, before anything is written', async (words, message) => {
  const cwd = scratch();
  const { code, stderr } = await sweepIn(cwd, `${words} --out a`);
  expect([code, stderr.trim().split('\n')]).toEqual([2, [expect.stringContaining(message)]]);
  expect(existsSync(join(cwd, 'a'))).toBe(false);
});
