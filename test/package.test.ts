import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { packagePath } from '../src/support/package.js';
import { xbarctl } from './support/cli.js';
import { IS_SHORT } from './support/length.js';
import { missing } from './support/tools.js';

const project = mkdtempSync(join(tmpdir(), 'xbarctl-'));
const installed = join(project, 'node_modules/xbarctl');
const manifest = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));
const examples = [...readFileSync(packagePath('docs/library.md'), 'utf8').matchAll(/```js\n(.*?)```/gs)];

const exec = async (command, args, cwd = project) =>
  (await promisify(execFile)(command, args, { cwd })).stdout;
const node = (...args) => exec(process.execPath, args);
const bin = (...args) => node(join(installed, manifest.bin.xbarctl), ...args);

// Unpacked by hand, with only its declared dependencies beside it, so that the test needs no registry.
beforeAll(async () => {
  await exec('npm', ['pack', '--ignore-scripts', '--pack-destination', project], packagePath(''));
  mkdirSync(installed, { recursive: true });
  await exec('tar', ['xzf', `xbarctl-${manifest.version}.tgz`, '-C', installed, '--strip-components=1']);
  for (const name of Object.keys(manifest.dependencies)) {
    const link = join(project, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(packagePath(`node_modules/${name}`), link);
  }
});

afterAll(() => rmSync(project, { recursive: true }));

test('the packed command runs, and draws a report', async () => {
  expect(await bin('run', '--slots', '1100', '--report', 'run.html')).toContain('agreed with the host');
  expect(readFileSync(join(project, 'run.html'), 'utf8')).toContain('<svg');
});

test.skipIf(IS_SHORT || missing('verilator'))('it carries the Verilog and its harness', async () => {
  const stdout = await bin('run', '--device', 'rtl', '--slots', '50', '--vcd', 'run.vcd', '--vcd-for', '1');
  expect(stdout).toContain('the Verilog agreed with the host');
});

test('the library exports what it promises, and no more', async () => {
  const names = await node(
    '--input-type=module',
    '-e',
    "console.log(Object.keys(await import('xbarctl')).join())",
  );
  expect(names.trim()).toBe(
    'InputError,heaviestMatching,optimalClearing,plan,run,simulate,sweep,timing,writeReport',
  );
});

test.for([
  [0, /^stz: mean delay [\d.]+ slots\nislip: .*\nmaxweight: /],
  [1, /^\d+ cells in \d+ clocks/],
  [2, /the device agreed: true/],
])('example %d of the library page runs', async ([index, output]) => {
  expect(examples).toHaveLength(3);
  writeFileSync(join(project, 'example.mjs'), examples[index][1]);
  expect(await node('example.mjs')).toMatch(output);
});

test('the types accept a sound call and refuse a wrong one', async () => {
  const program = [
    "import { run, type RunResult } from 'xbarctl';",
    'const result: RunResult = await run({ ports: 4, slotRate: 100 });',
    '// @ts-expect-error',
    "await run({ source: 'elsewhere', slots: result.device.cycles });",
  ];
  writeFileSync(join(project, 'typed.mts'), program.join('\n'));
  const flags = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext', '--target', 'es2022'];
  expect(await node(packagePath('node_modules/typescript/bin/tsc'), ...flags, 'typed.mts')).toBe('');
});

test("every command's help has an example", async () => {
  const visit = async (path) => {
    const { stdout } = await xbarctl(...path, '--help');
    expect(stdout, path.join(' ')).toMatch(new RegExp(`Examples?:\\n(.*\\n)*? +.*xbarctl ${path.join(' ')}`));
    const commands = /^Commands:\n((?: .*\n)+)/m.exec(stdout)?.[1].match(/(?<=^ {2})(?!help)\w+/gm) ?? [];
    let count = 1;
    for (const command of commands) count += await visit([...path, command]);
    return count;
  };
  expect(await visit([])).toBeGreaterThan(12);
});
