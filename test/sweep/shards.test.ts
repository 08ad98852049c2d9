import { spawnSync } from 'node:child_process';
import { readFileSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createGrid } from '../../src/commands/sweep/grid.js';
import { dealRuns } from '../../src/commands/sweep/runs.js';
import { packagePath } from '../../src/support/package.js';
import { BIN, scratch } from '../support/cli.js';
import { IS_SHORT } from '../support/length.js';
import { missing } from '../support/tools.js';
import { resultFiles, sweepIn } from './support.js';

const GRID = '--policy stz --ports 3,4 --load 0.5,0.7 --seed 1,2 --slots 2k';

test('shards hold every run once, and share each policy and size evenly', async () => {
  const axis = (values) => fc.subarray(values, { minLength: 1 });
  const grids = fc.record({
    policy: axis(['stz', 'stz:fill', 'islip', 'maxweight']),
    ports: axis([2, 8, 64]),
    load: axis([0.1, 0.5, 0.9]),
    seed: axis([0, 1, 2, 3]),
  });
  const property = fc.asyncProperty(grids, fc.integer({ min: 1, max: 20 }), async (axes, shards) => {
    const hands = dealRuns(await createGrid(axes), shards);
    const total = Object.values(axes).reduce((product, values) => product * values.length, 1);
    expect(hands.flat()).toHaveLength(total);
    expect(new Set(hands.flat().map(({ id }) => id)).size).toBe(total);
    const alike = ({ policy, ports }) => policy === axes.policy[0] && ports === axes.ports[0];
    const counts = hands.map((runs) => runs.filter(alike).length);
    expect(Math.max(...counts) - Math.min(...counts)).toBeLessThanOrEqual(1);
  });
  await fc.assert(property, { seed: 1, numRuns: 50 });
});

test('a sweep that is sharded and merged equals one run straight through', async () => {
  const cwd = scratch();
  for (const k of [1, 2, 3]) await sweepIn(cwd, `${GRID} --jobs 1 --shard ${k}/3 --out part${k}`);
  expect(await sweepIn(cwd, 'merge part1 part3 --out merged')).toMatchObject({
    code: 2,
    stderr: 'error: 3 of 8 runs are missing; run or finish --shard 2/3, and merge again\n',
  });
  await sweepIn(cwd, 'merge part3 part1 part2 --out merged');
  await sweepIn(cwd, `${GRID} --out straight`);
  expect(resultFiles(cwd, 'merged')).toEqual(resultFiles(cwd, 'straight'));
  // The merged folder needs the shards no longer.
  expect((await sweepIn(cwd, 'merge merged')).code).toBe(0);

  await sweepIn(cwd, `${GRID} --lag 1 --shard 9/9 --out other`);
  expect((await sweepIn(cwd, 'merge part1 part2 part3 other')).stderr).toContain(
    'only other was made with --lag 1',
  );
});

test.skipIf(IS_SHORT || missing('parallel'))('so does the example for GNU parallel', async () => {
  const cwd = scratch();
  symlinkSync(BIN, join(cwd, 'xbarctl'));
  const env = { ...process.env, PATH: `${cwd}${delimiter}${process.env.PATH}`, PARALLEL_HOME: cwd };
  const script = packagePath('examples/sweep-parallel.sh');
  const { status, stderr } = spawnSync(script, ['two words', '2', ...GRID.split(' ')], { cwd, env });
  expect(status, String(stderr)).toBe(0);
  await sweepIn(cwd, `${GRID} --jobs 1 --out straight`);
  expect(resultFiles(cwd, 'two words')).toEqual(resultFiles(cwd, 'straight'));
  expect(readFileSync(join(cwd, 'two words', 'report.html'), 'utf8')).toContain(`xbarctl sweep ${GRID}`);
});
