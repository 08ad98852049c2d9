// The boards' tops and NetFPGA's wrappers have no twin in the model. So each of their mutants is written into a copy
// of the project, and must fail their own tests there.

import { spawnSync } from 'node:child_process';
import { cpSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../../src/support/package.js';

export const TOP_FOLDERS = ['boards', 'boards/common', 'packets/netfpga'];

/** For the first pattern that a file matches, its tests beyond boards/tops.test.ts. */
const TESTS = [
  [/netfpga\//, ['packets/netfpga']],
  [/hx8k_packets/, ['boards/packet-pins']],
  [/common\//, ['boards/icarus']],
];

export const isTop = (file) => TOP_FOLDERS.some((folder) => file.startsWith(`${folder}/`));

/** The text of a module with one mutant in it. */
export function mutated(source, { start, end, code }) {
  return source.slice(0, start) + code + source.slice(end);
}

function testsOf(file) {
  const [, more = []] = TESTS.find(([pattern]) => pattern.test(file)) ?? [];
  return ['boards/tops', ...more].map((name) => `test/hdl-model/${name}.test.ts`);
}

/** Returns the mutants that pass the tests. `project` is an empty folder. */
export function surviveTests(sources, mutants, project) {
  if (mutants.length === 0) return [];
  for (const name of [
    '.ci',
    'hdl-model',
    'dist/hdl-model',
    'dist/src',
    'test',
    'package.json',
    'tsconfig.json',
    'vitest.config.ts',
  ]) {
    cpSync(packagePath(name), join(project, name), { recursive: true });
  }
  symlinkSync(packagePath('node_modules'), join(project, 'node_modules'));
  // In CI's mode a missing Icarus is a failure, where it would otherwise let every mutant pass.
  const options = { cwd: project, env: { ...process.env, CI: 'true' }, encoding: 'utf8' };
  const vitest = (tests) => spawnSync('npx', ['vitest', 'run', '--bail=1', ...tests], options);

  const unchanged = vitest(new Set(mutants.flatMap(({ file }) => testsOf(file))));
  if (unchanged.status !== 0) throw new Error(`the tests fail with no mutant:\n${unchanged.stderr}`);
  return mutants.filter((mutant) => {
    const { file, line } = mutant;
    const path = join(project, 'hdl-model', file);
    writeFileSync(path, mutated(sources.get(file), mutant));
    const survives = vitest(testsOf(file)).status === 0;
    writeFileSync(path, sources.get(file));
    console.error(`${file}:${line} ${survives ? 'survives' : 'is caught'}`);
    return survives;
  });
}
