import { existsSync, readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { basename, join } from 'node:path';
import type { EngineSetup } from '../../../hdl-model/cosim/engine.js';
import { verilogParameters } from '../../../hdl-model/parameters.js';
import { packagePath } from '../../support/package.js';
import { BuildFolder, builtPath } from '../../support/verilator.js';

/** What to compile. Folders are named from `root`. */
export interface RtlBuild {
  /** The package's hdl-model folder, or a changed copy of it. */
  root: string;
  top: string;
  /** Folders of Verilog. */
  rtl: string[];
  /** The folder of harness.cpp and probes.vlt. Its headers and those in cosim/ are at hand. */
  bench: string;
  /** The parameters of `top`. */
  values: Record<string, number>;
  /** The C++ compiler's level. For a short simulation, 0 saves more in compiling than it costs in running. */
  optimize: 0 | 1 | 2;
}

/** Compiles the Verilog with its harness, unless the cache has it. Returns the executable. */
export async function compileRtl(
  { parameters, probe }: EngineSetup,
  notify?: (message: string) => void,
  changes: Partial<RtlBuild> = {},
): Promise<string> {
  const build: RtlBuild = {
    root: packagePath('hdl-model'),
    top: 'xbar_device',
    rtl: ['rtl'],
    bench: 'cosim',
    values: verilogParameters(parameters),
    optimize: 2,
    ...changes,
  };
  const sources = await readSources(build, probe !== 'none');
  const flags = [
    ...['--cc', '--exe', '--build', '--top-module', build.top, '-o', 'harness', '-Wno-fatal'],
    ...['-O3', '--x-assign', 'fast', '--x-initial', '0'],
    ...Object.entries(build.values).map(([name, value]) => `-G${name}=${value}`),
    ...Object.keys(sources).filter((name) => !name.endsWith('.h')),
  ];
  const executable = builtPath([flags, build.optimize, sources]);
  if (existsSync(executable)) return executable;

  await BuildFolder.use('the rtl device', async (folder) => {
    notify?.(`compiling the Verilog for ${parameters.ports} ports; later runs use the cache`);
    for (const [name, text] of Object.entries(sources)) await folder.write(name, text);
    const make = (await folder.makeVariables(build.optimize)).flatMap((variable) => ['-MAKEFLAGS', variable]);
    await folder.run('verilator', [...flags, ...make, '-j', String(availableParallelism())]);
    await folder.install('obj_dir/harness', executable);
  });
  return executable;
}

/** Making the registers visible slows the simulation, so a plain run does without. */
async function readSources(
  { root, rtl, bench }: RtlBuild,
  withProbes: boolean,
): Promise<Record<string, string>> {
  const list = (folder: string, ending: string): string[] =>
    readdirSync(join(root, folder))
      .filter((name) => name.endsWith(ending))
      .sort()
      .map((name) => join(root, folder, name));
  const paths = [
    ...(withProbes ? list(bench, '.vlt') : []),
    ...rtl.flatMap((folder) => list(folder, '.v')),
    ...['cosim', bench].flatMap((folder) => list(folder, '.h')),
    join(root, bench, 'harness.cpp'),
  ];
  return Object.fromEntries(
    await Promise.all(paths.map(async (path) => [basename(path), await readFile(path, 'utf8')])),
  );
}
