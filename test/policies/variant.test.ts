import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { simulate } from '../../src/commands/library.js';
import { canonicalLabels, parseVariant, policyFileOf } from '../../src/scheduling/policies/variant.js';
import { scratch } from '../support/cli.js';
import { figuresOf } from '../support/runs.js';

test.each([
  ['stz:fill:constants=6,3,4', { policy: 'stz', fill: true, constants: '6,3,4' }],
  ['islip:iterations=1', { policy: 'islip', iterations: 1 }],
  ['solstice:frame=50', { policy: 'solstice', period: 50 }],
  ['solstice:period=50', { policy: 'solstice', frame: 50 }],
  ['pim:bounded:phases=90,30,80', { policy: 'pim', bounded: true, phases: '90,30,80' }],
])('%s is the same as its flags', async (policy, flags) => {
  expect(figuresOf(await simulate({ policy, slots: 2000 }))).toEqual(
    figuresOf(await simulate({ ...flags, slots: 2000 })),
  );
});

test('a setting after the name wins over its flag, with a warning', async () => {
  expect(await simulate({ policy: 'islip:iterations=1', iterations: 2, frame: 9, slots: 10 })).toMatchObject({
    iterations: 1,
    warnings: [
      '--iterations does nothing, since the settings after islip come first',
      '--period does nothing for islip; it is for period policies and --snapshots',
    ],
  });
});

test("a file's settings are numbers, flags or text, apart from those that are for the run", () => {
  expect(parseVariant('C:\\mine.ts:hold=50:rate=-1e-3:greedy:log=false:table=a.js:bounded')).toEqual({
    policy: 'C:\\mine.ts',
    settings: { bounded: true },
    own: { hold: 50, rate: -0.001, greedy: true, log: false, table: 'a.js' },
  });
});

test('a path keeps its own colons', () => {
  const folder = join(scratch(), 'v1.js:old');
  mkdirSync(folder);
  const path = join(folder, 'at 12:30.mjs');
  writeFileSync(path, '');
  expect([path, `${path}:hold=2`, 'stz:fill'].map(policyFileOf)).toEqual([path, path, undefined]);
});

test('labels that mean the same are spelt the same', () => {
  const labels = ['a.ts:z=1.0:bounded:a', 'a.ts:a=true:z=1', 'maxweight:alpha=.5', 'output-queued'];
  expect(canonicalLabels(labels, { bounded: true, constants: 'proof' })).toEqual([
    'a.ts:a:z=1:constants=proof:bounded',
    'maxweight:alpha=0.5:constants=proof:bounded',
    'output-queued',
  ]);
});

test.each([
  ['round-robin:hold=0', 'hold must be from 1 to'],
  ['round-robin:hold=1.5', 'hold must be a whole number'],
  ['round-robin:hold=long', 'round-robin takes hold=NUMBER, not "hold=long"'],
  ['lpf:constants=proof', 'lpf takes no settings, not "constants=proof"'],
  ['islip:iterations', 'write iterations=COUNT'],
  ['islip:iterations=0', 'iterations must be from 1'],
  ['stz:fill:fill', 'fill is given twice'],
  ['mine.ts:', '"" is not KEY=VALUE'],
  ['isilp:iterations=1', '--policy must be one of stz, '],
  ['gone.ts:hold=5', 'cannot read gone.ts: no such file'],
])('%s is refused', (policy, message) => expect(simulate({ policy })).rejects.toThrow(message));
