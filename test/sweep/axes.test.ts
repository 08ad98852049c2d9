import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { simulate } from '../../src/commands/library.js';
import { packagePath } from '../../src/support/package.js';
import { scratch } from '../support/cli.js';
import { resultFiles, sweepIn } from './support.js';

test('a list of reconfiguration times is an axis, with a chart of its own', async () => {
  const cwd = scratch();
  const words = '--ports 4 --load 0.5 --slots 4000 --policy adaptive-maxweight,eclipse --out a';
  const { stdout } = await sweepIn(cwd, `${words} --reconfig 2,10 --report a.html --json`);
  const { points } = JSON.parse(stdout);
  expect(points.map(({ reconfig }) => reconfig)).toEqual([2, 2, 10, 10]);
  for (const { policy, reconfig, darkShare, meanDelay } of points) {
    expect(await simulate({ ports: 4, load: 0.5, slots: 4000, policy, reconfig })).toMatchObject({
      darkShare,
      meanDelay,
    });
  }
  expect(readFileSync(join(cwd, 'a.html'), 'utf8')).toContain('Delay against reconfiguration time, 4 ports');
  expect((await sweepIn(cwd, words)).stderr).toContain('made with 2 in --reconfig');
});

test('a replay has completion times in its rows, also beside stored rows that lack them', async () => {
  const cwd = scratch();
  const trace = packagePath('fixtures/racks.pcap');
  const { stdout } = await sweepIn(cwd, '--policy islip --out a --json --trace', trace);
  const { completion } = await simulate({ trace, policy: 'islip' });
  expect(JSON.parse(stdout).runs).toMatchObject([{ completed: 2000, completionMean: completion.mean }]);

  const [file] = readdirSync(join(cwd, 'a/runs')).map((name) => join(cwd, 'a/runs', name));
  const withoutTimes = (key, value) => (/^(complet|unfinished|slowdown)/.test(key) ? undefined : value);
  writeFileSync(file, JSON.stringify(JSON.parse(readFileSync(file, 'utf8')), withoutTimes));
  await sweepIn(cwd, '--policy islip,pim --out a --trace', trace);
  const [header, ...rows] = resultFiles(cwd, 'a')[0]
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  expect(rows.map((row) => row[header.indexOf('completed')])).toEqual(['', '2000']);
});
