import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, join, parse } from 'node:path';
import { InputError } from '../../../support/errors.js';
import { sha256Of } from '../../../support/file-hash.js';
import { packagePath } from '../../../support/package.js';
import { BuildFolder, builtPath } from '../../../support/verilator.js';
import { DEFAULT_PORTS } from '../../../switch/ports.js';
import { type Design, searchOf, topOf } from './design.js';
import { describeErrors, loopsIn, refusesItself, unknownParameters } from './diagnostics.js';
import { checkPins, type Pins } from './pins.js';
import { POLLING } from './pipe.js';

/** A slot passes n² bits each way, and Verilator writes code for each of them. */
export const MAX_VERILOG_PORTS = 128;

/** The constants of the harness. */
export const HARNESS = { RESET_CLOCKS: 8, CLOCK_NS: 10, MAX_CLOCKS: 100_000, HANG_SECONDS: 2, ...POLLING };

const FLAGS = [
  ...['--cc', '--exe', '--prefix', 'Vscheduler', '-o', 'scheduler', '--no-MMD', '+libext+.v+.sv'],
  // With its optimizer, Verilator 5.006 gets wrong grants out of correct wavefront allocators.
  '-O0',
  ...['-Wno-fatal', '-Wno-lint', '-Wno-style', '--assert', '--relative-includes'],
  ...['--no-timing', '--timescale-override', '1ns/1ns', '--x-assign', '0', '--x-initial', '0'],
  ...['-CFLAGS', '-DVL_USER_FINISH -DVL_USER_STOP -DVL_USER_FATAL'],
];
const WAVE_FLAGS = ['--trace', '--trace-max-width', '1000000', '--trace-max-array', '16384'];

/** In Verilator's C++, the signs of state outside the design's registers. */
const OUTSIDE_STATE = /VL_U?RANDOM|VL_DIST|VL_F[GRS]|Vl(Queue|AssocArray|ClassRef)|__Vdpiimwrap/;

/** A design that has been compiled for one size of switch. */
export interface Compiled {
  executable: string;
  pins: Pins;
  /** The signals that may be to blame if its logic never settles. */
  loops: string[];
  /** Every file that Verilator read, as an absolute path. */
  sources: string[];
}

export interface CompileOptions {
  ports: number;
  /** It can then write waves, and is slower. */
  waves?: boolean;
  notify?(message: string): void;
}

/**
 * Compiles a design with its harness, unless the cache has it. Only Verilator knows which files a design reads,
 * so the cache keeps a note of the last build's, which holds for as long as they lead to the same executable.
 */
export async function compileDesign(
  design: Design,
  { ports, waves, notify }: CompileOptions,
): Promise<Compiled> {
  if (ports > MAX_VERILOG_PORTS) {
    throw new InputError(`${design.file}: Verilog runs on at most ${MAX_VERILOG_PORTS} ports, not ${ports}`);
  }
  const { top, folders, flags } = commandFor(design, waves);
  const harness = readFileSync(packagePath('hdl-model/cosim/scheduler.cpp'), 'utf8');
  const recipe = [flags, ports, harness, HARNESS];
  const executableFor = async (sources: string[]): Promise<string> =>
    builtPath([recipe, await fingerprint(sources, folders)]);

  const note = `${builtPath(recipe)}.json`;
  const last = readNote(note);
  if (last && existsSync(last.executable) && last.executable === (await executableFor(last.sources)))
    return last;

  return BuildFolder.use(design.file, async (folder) => {
    await folder.write('scheduler.cpp', harness);
    const { log, fixed } = await translate(folder, design.file, flags, ports);
    const pins = checkPins(generated(folder, 'Vscheduler.h'), `${design.file}, module ${top}`, ports, fixed);
    const sources = sourcesOf(folder);
    const compiled = { executable: await executableFor(sources), pins, loops: loopsIn(log), sources };

    if (!existsSync(compiled.executable)) {
      notify?.(
        `compiling ${design.file} for ${ports} ports${waves ? ', with waves' : ''}; later runs use the cache`,
      );
      const code = readdirSync(join(folder.path, 'obj_dir')).filter((name) => /\.(cpp|h)$/.test(name));
      const isPlain = !code.some((name) => OUTSIDE_STATE.test(generated(folder, name)));
      await folder.write('design.h', designHeader(ports, pins, isPlain));
      // The code for waves is large, and runs for one trial at most.
      const make = [...(await folder.makeVariables(waves ? 0 : 1)), '-j', String(availableParallelism())];
      await folder.run('make', ['-C', 'obj_dir', '-f', 'Vscheduler.mk', ...make]);
      await folder.install('obj_dir/scheduler', compiled.executable);
    }
    await folder.write('note.json', JSON.stringify(compiled));
    await folder.install('note.json', note);
    return compiled;
  });
}

/** The files that a design is made of, for one whose size is not yet known. */
export function findSources(design: Design): Promise<string[]> {
  return BuildFolder.use(design.file, async (folder) => {
    await translate(folder, design.file, commandFor(design).flags);
    return sourcesOf(folder);
  });
}

function commandFor(design: Design, waves = false): { top: string; folders: string[]; flags: string[] } {
  const top = topOf(design);
  const { files, folders } = searchOf(design);
  const flags = [
    ...[...FLAGS, ...(waves ? WAVE_FLAGS : []), '--top-module', top],
    ...Object.entries(design.parameters).map(([name, value]) => `-G${name}=${value}`),
    ...[...folders.flatMap((folder) => ['-y', folder]), ...files, 'scheduler.cpp'],
  ];
  return { top, folders, flags };
}

/** Turns the Verilog into C++. A module of `fixed` size has no `PORTS` to set. */
async function translate(
  folder: BuildFolder,
  file: string,
  flags: string[],
  ports = DEFAULT_PORTS,
): Promise<{ log: string; fixed: boolean }> {
  const sized = await folder.attempt('verilator', [...flags, `-GPORTS=${ports}`]);
  const fixed = unknownParameters(sized.log).includes('PORTS');
  const { ok, log } = fixed ? await folder.attempt('verilator', flags) : sized;
  if (!ok || refusesItself(log)) throw new InputError(describeErrors(file, log));
  return { log, fixed };
}

function generated(folder: BuildFolder, name: string): string {
  return readFileSync(join(folder.path, 'obj_dir', name), 'utf8');
}

/** Verilator lists itself too, and for a path with a space the part before it. */
function sourcesOf(folder: BuildFolder): string[] {
  return [...generated(folder, 'Vscheduler__verFiles.dat').matchAll(/^S .*"(\/.*)"$/gm)]
    .map(([, path]) => path)
    .filter((path) => !/\/verilat(or_bin\w*|ed_std\w*\.\w+)$/.test(path))
    .filter((path) => statSync(path, { throwIfNoEntry: false })?.isFile());
}

/** The sources' contents, and the files of the same names that Verilator might now find first. */
async function fingerprint(sources: string[], folders: string[]): Promise<unknown> {
  const hashes: (string | null)[] = [];
  for (const path of sources) hashes.push(await sha256Of(path).catch(() => null));
  const names = sources
    .map((path) => parse(path))
    .flatMap(({ base, name }) => [base, `${name}.v`, `${name}.sv`]);
  const rivals = [...new Set([...folders, ...sources.map(dirname)])]
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .filter((path) => existsSync(path));
  return [sources, hashes, rivals];
}

function readNote(path: string): Compiled | undefined {
  try {
    return JSON.parse(readFileSync(path, 'utf8'));
  } catch {
    return undefined;
  }
}

function designHeader(ports: number, { handshake, lengths }: Pins, isPlain: boolean): string {
  const values = {
    ...HARNESS,
    VOQS: ports * ports,
    HAS_HANDSHAKE: handshake,
    HAS_LENGTHS: lengths,
    STATE_IS_PLAIN: isPlain,
  };
  return Object.entries(values)
    .map(([name, value]) => `#define ${name} ${Number(value)}\n`)
    .join('');
}
