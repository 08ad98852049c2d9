// Policy files as a user has them: outside the checkout, and run by the built command.
import { execFile } from 'node:child_process';
import { copyFileSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { simulate } from '../../src/commands/library.js';
import { packagePath } from '../../src/support/package.js';
import { scratch, xbarctl, xbarctlJson } from '../support/cli.js';
import { IS_SHORT } from '../support/length.js';

function fileWith(name, source) {
  const path = join(scratch(), name);
  writeFileSync(path, source);
  return path;
}

const ROTOR = `import type { PolicyFactory } from 'xbarctl';
const rotor: PolicyFactory<{ hold: number }> = ({ ports, settings: { hold = 1 } }) => ({
  schedule: (slot) => Array.from({ length: ports }, (_, output) => (output + ports - (Math.floor(slot / hold) % ports)) % ports),
});
export default rotor;`;

test.skipIf(IS_SHORT)('oldest cell first in TypeScript type-checks, and equals ocf', async () => {
  const folder = scratch();
  const path = join(folder, 'oldest.mts');
  copyFileSync(packagePath('examples/oldest-cell-first.ts'), path);
  const { meanDelay } = await xbarctlJson('simulate', '--policy', path, '--slots', 5000);
  expect(meanDelay).toBe((await simulate({ policy: 'ocf', slots: 5000 })).meanDelay);

  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(packagePath('.'), join(folder, 'node_modules/xbarctl'));
  const options = '--noEmit --strict --skipLibCheck --module nodenext --types node'.split(' ');
  const tsc = promisify(execFile)(process.execPath, [
    packagePath('node_modules/typescript/bin/tsc'),
    ...options,
    path,
  ]);
  expect((await tsc.catch((error) => error)).stdout).toBe('');
});

test('a sweep gives each run of a file its own settings, though the path has a colon', async () => {
  const path = fileWith('a:b.ts', ROTOR);
  const policies = `${path}:hold=5,round-robin:hold=5,${path}:hlod=5`;
  const { code, stdout, stderr } = await xbarctl(
    'sweep',
    '--policy',
    policies,
    '--slots',
    2000,
    '--out',
    scratch(),
    '--json',
  );
  const [mine, builtIn, misspelt] = JSON.parse(stdout).runs.map(({ meanQueue }) => meanQueue);
  expect([code, mine]).toEqual([0, builtIn]);
  expect(misspelt).not.toBe(mine);
  expect(stderr).toContain('without reading its setting hlod');
  expect(stderr).not.toContain('its setting hold');
});

test('a frame policy in JavaScript may import the library, and with its clearing equals batch', async () => {
  const path = fileWith(
    'clear.mjs',
    `import { optimalClearing } from 'xbarctl';
     export default ({ ports }) => ({ frame: 7, plan: (demand) => optimalClearing(ports, demand.length) });`,
  );
  const trace = fileWith('burst.csv', 'slot,input,output\n0,0,1\n0,1,1\n1,0,1\n1,0,0\n');
  const { slots, served, period } = await xbarctlJson(
    'simulate',
    '--policy',
    `${path}:frame=12`,
    '--trace',
    trace,
  );
  expect(await simulate({ policy: 'batch:phases=12,5,10', trace })).toMatchObject({ slots, served, period });
});

test.each([
  ['const a: number = 1;\n\nconst b = (;\n', /cannot load .*mine\.ts: Unexpected token \(mine\.ts:3\)\n/],
  [
    'import x from "./gone.js";\nexport default x;',
    /cannot load .*mine\.ts: Cannot find module '\.\/gone\.js'/,
  ],
  [
    'interface A {\n a: 1 }\n\nexport default () => ({\n schedule: (_: number, queues: any) =>\n  queues.length(0, 8) });',
    /mine\.ts, slot 0: length\(0, 8\) needs two ports from 0 to 7 \(mine\.ts:6\)\n/,
  ],
])('a broken TypeScript file gets one line: %j', async (source, message) => {
  const { code, stderr } = await xbarctl('simulate', '--policy', fileWith('mine.ts', source));
  expect(stderr).toMatch(message);
  expect([code, stderr.split('\n').length]).toEqual([2, 2]);
});
