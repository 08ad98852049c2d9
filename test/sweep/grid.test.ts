import { expect, test } from 'vitest';
import { createGrid } from '../../src/commands/sweep/grid.js';
import { findConflict } from '../../src/commands/sweep/manifest.js';
import { preflight } from '../../src/commands/sweep/preflight.js';

test('shared policy flags go to the policies that take them and have not set their own', async () => {
  const policy = ['stz:fill', 'batch:phases=9,3,8', 'maxweight', 'stz:fill:constants=proof'];
  expect((await createGrid({ policy, constants: 'proof' })).policy).toEqual([
    'stz:constants=proof:fill',
    'batch:phases=9,3,8',
    'maxweight',
  ]);
});

test.each([
  [{ slots: 600 }, 'with --slots 500'],
  [{ cellBytes: 128 }, 'without --cell-bytes'],
  [{ seed: [2, 3] }, 'with 1 in --seed'],
  [{ load: [0.5] }, 'without --load'],
  [{ fill: true }, 'with stz in --policy'],
  [{ ports: [16, 8], policy: ['pim', 'stz'] }, undefined],
])('a saved sweep, against %o: %s', async (change, conflict) => {
  const saved = await createGrid({ slots: 500 });
  expect(findConflict(saved, await createGrid({ slots: 500, ...change }))).toBe(conflict);
});

const upTo = (last) => Array.from({ length: last - 1 }, (_, index) => index + 2);

test.each([
  ['islip takes iterations=COUNT, not "fill"', { policy: ['islip:fill'] }],
  ['--fill applies to none of islip', { policy: ['islip'], fill: true }],
  ['--ports must be from 2 to 1,024, not 2000', { ports: [8, 2000] }],
  ['leave no round-robin phase', { ports: [8, 32], constants: '31,141,30' }],
  ['998,001 runs pass the limit of 100,000', { seed: upTo(1000), ports: upTo(1000) }],
  ['must be a file and not a pipe', { trace: '-' }],
  ['cannot read gone.pcap', { trace: 'gone.pcap' }],
])('refused before any run: %s', async (message, options) => {
  await expect(createGrid(options).then(preflight)).rejects.toThrow(message);
});
