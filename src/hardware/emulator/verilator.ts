import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync } from 'node:fs';
import { copyFile, mkdir, mkdtemp, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { availableParallelism, tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import type { EngineSetup } from '../../../hdl-model/cosim/engine.js';
import { verilogParameters } from '../../../hdl-model/parameters.js';
import { cachePath } from '../../support/cache.js';
import { fileError, InputError, RunError } from '../../support/errors.js';
import { packagePath } from '../../support/package.js';

const execute = promisify(execFile);

const INSTALL = 'install it with `sudo apt install verilator g++ make` or `brew install verilator`';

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
    ...['-MAKEFLAGS', `OPT_FAST=-O${build.optimize}`, '-MAKEFLAGS', 'OPT_GLOBAL=-O0'],
    ...Object.entries(build.values).map(([name, value]) => `-G${name}=${value}`),
    ...Object.keys(sources).filter((name) => !name.endsWith('.h')),
  ];
  const key = createHash('sha256').update(JSON.stringify([process.arch, flags, sources]));
  const executable = cachePath('rtl', key.digest('hex').slice(0, 24));
  if (existsSync(executable)) return executable;

  // Verilator's makefiles cannot take a path with a space, as a home folder may have.
  const folder = await mkdtemp(join(tmpdir(), 'xbarctl-'));
  try {
    await verilator(['--version'], folder);
    notify?.(`compiling the Verilog for ${parameters.ports} ports; later runs use the cache`);
    for (const [name, text] of Object.entries(sources)) await writeFile(join(folder, name), text);
    await verilator(
      [...flags, ...(await objectCacheFlags(folder)), '-j', String(availableParallelism())],
      folder,
    );
    await install(join(folder, 'obj_dir', 'harness'), executable);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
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

/**
 * Most of a build is Verilator's own runtime, which is the same every time, so ccache is used where it works.
 * The trial compile fails without ccache, and also where ccache cannot write. A user's OBJCACHE goes first.
 */
async function objectCacheFlags(folder: string): Promise<string[]> {
  if (process.env.OBJCACHE !== undefined) return [];
  await writeFile(join(folder, 'trial.cpp'), '');
  return execute('ccache', ['g++', '-c', 'trial.cpp'], { cwd: folder }).then(
    () => ['-MAKEFLAGS', 'OBJCACHE=ccache'],
    () => [],
  );
}

async function verilator(args: string[], cwd: string): Promise<void> {
  try {
    await execute('verilator', args, { cwd, maxBuffer: 1 << 26 });
  } catch (error) {
    const { code, stderr = '' } = error as { code?: string; stderr?: string };
    if (code === 'ENOENT') throw new InputError(`the rtl device needs Verilator 5; ${INSTALL}`);
    const cause =
      stderr.split('\n').find((line) => /error|not found|no such file/i.test(line)) ?? stderr.trim();
    throw new RunError(`Verilator could not build the device (it needs version 5, g++ and make): ${cause}`);
  }
}

/** By renaming, so that a run that starts meanwhile never finds half a file. */
async function install(built: string, executable: string): Promise<void> {
  const partial = `${executable}.${basename(dirname(dirname(built)))}`;
  try {
    await mkdir(dirname(executable), { recursive: true });
    await copyFile(built, partial);
    await rename(partial, executable);
  } catch (error) {
    throw new InputError(
      `${fileError('write', executable, error).message}; set XBARCTL_CACHE to another folder`,
    );
  }
}
