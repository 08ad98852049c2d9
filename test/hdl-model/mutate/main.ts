// npm run mutate: plants one-line changes in the Verilog, and lists those that the tests miss.

import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command } from 'commander';
import { CoSimulation } from '../../../hdl-model/cosim/compare.js';
import { RtlEngine } from '../../../hdl-model/cosim/rtl-engine.js';
import { PacketCoSimulation } from '../../../hdl-model/packets/cosim/compare.js';
import { PacketRtlEngine } from '../../../hdl-model/packets/cosim/rtl-engine.js';
import { compileRtl } from '../../../src/hardware/emulator/verilator.js';
import { packagePath } from '../../../src/support/package.js';
import { CASES } from '../cases.js';
import { dice } from '../dice.js';
import { CASES as PACKET_CASES } from '../packets/cases.js';
import { drawMutants, plant } from './mutants.js';
import { Panel } from './panel.js';
import { isTop, surviveTests, TOP_FOLDERS } from './tops.js';

const FOLDERS = ['rtl', 'packets/rtl', ...TOP_FOLDERS];
const BENCHES = [
  ...CASES.map((given) => ({ ...given, build: { rtl: ['rtl'] }, Engine: RtlEngine, Bench: CoSimulation })),
  ...PACKET_CASES.map((given) => ({ ...given, Engine: PacketRtlEngine, Bench: PacketCoSimulation })),
];

function readSources(only) {
  const files = FOLDERS.flatMap((folder) =>
    readdirSync(packagePath(`hdl-model/${folder}`)).map((name) => `${folder}/${name}`),
  );
  const chosen = files.filter((file) => file.endsWith('.v') && file.includes(only)).sort();
  return new Map(chosen.map((file) => [file, readFileSync(packagePath(`hdl-model/${file}`), 'utf8')]));
}

/** Runs one case of the tests on the mutants that it builds in, and returns the mutants that are left. */
async function survive({ setup, build, drive, Engine, Bench }, sources, mutants, root) {
  const built = mutants.filter(({ file }) => build.rtl.some((folder) => file.startsWith(folder)));
  if (built.length === 0) return mutants;
  for (const [file, source] of sources) {
    writeFileSync(
      join(root, file),
      plant(
        source,
        built.filter((mutant) => mutant.file === file),
      ),
    );
  }
  const executable = await compileRtl(setup, undefined, { ...build, root, optimize: 1 });
  const panel = new Panel(() => new Engine(executable, setup), built);
  try {
    await drive(new Bench(panel, setup));
  } finally {
    panel.close();
  }
  const left = mutants.filter((mutant) => !built.includes(mutant) || panel.survivors.has(mutant));
  console.error(`${build.top ?? 'xbar_device'} with ${setup.parameters.ports} ports leaves ${left.length}`);
  return left;
}

const { seed, count, ports, only } = new Command('npm run mutate --')
  .option('--seed <number>', 'of the changes', Number, 1)
  .option('--count <number>', 'of changes', Number, 100)
  .option('--ports <number>', 'leave out larger cases, which are slow', Number, 8)
  .option('--only <text>', 'change only files with this in their path', '')
  .parse()
  .opts();

const sources = readSources(only);
const mutants = drawMutants(sources, count, dice(seed));
const root = mkdtempSync(join(tmpdir(), 'xbarctl-'));
process.env.XBARCTL_CACHE = join(root, 'cache');
let survivors = mutants.filter(({ file }) => !isTop(file));
try {
  cpSync(packagePath('hdl-model'), root, { recursive: true });
  for (const bench of BENCHES.filter(({ setup }) => setup.parameters.ports <= ports)) {
    survivors = await survive(bench, sources, survivors, root);
  }
  survivors.push(
    ...surviveTests(
      sources,
      mutants.filter(({ file }) => isTop(file)),
      join(root, 'project'),
    ),
  );
} finally {
  rmSync(root, { recursive: true });
}
for (const { file, line, was, now } of survivors)
  console.log(`hdl-model/${file}:${line}\n  - ${was}\n  + ${now}`);
console.log(`${mutants.length - survivors.length} of ${mutants.length} mutants were caught`);
