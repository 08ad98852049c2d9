import { readFileSync, statSync } from 'node:fs';
import { basename, dirname, extname, resolve } from 'node:path';
import { fileError, InputError } from '../../../support/errors.js';
import type { OwnSettings } from '../settings.js';
import { listOf } from '../wording.js';

/** A user's scheduler, as its label and `--hdl` give it. */
export interface Design {
  file: string;
  top?: string;
  /** Each value as Verilog writes it. `PORTS` is not among them. */
  parameters: Record<string, string>;
  /** More source files, and folders to search. */
  hdl: readonly string[];
}

export function isVerilog(path: string | undefined): path is string {
  return path !== undefined && /\.s?v$/.test(path);
}

export function designOf(
  file: string,
  { top, ...settings }: OwnSettings,
  hdl: readonly string[] = [],
): Design {
  const refuse = (cause: string): never => {
    throw new InputError(`${file}: ${cause}`);
  };
  if (top !== undefined && typeof top !== 'string') refuse('write top=MODULE');
  const parameters = Object.entries(settings).map(([name, value]) => {
    if (name === 'PORTS') refuse('PORTS is set by --ports');
    if (!/^[A-Z][A-Z\d_]*$/.test(name)) {
      refuse(`Verilog takes top=MODULE, and parameters in capitals such as ITERATIONS=2, not "${name}"`);
    }
    return [name, literalOf(value)];
  });
  return { file, top: top as string | undefined, parameters: Object.fromEntries(parameters), hdl };
}

function literalOf(value: OwnSettings[string]): string {
  if (typeof value === 'string')
    return /^\d*'s?[bodh][\da-f_]+$/i.test(value) ? value : JSON.stringify(value);
  // Verilator would cut a plain number to 32 bits.
  const isWide = Number.isSafeInteger(value) && (value as number) >= 2 ** 31;
  return isWide ? `64'd${value}` : String(Number(value));
}

/** What Verilator is given, as absolute paths. The design's file comes last, after any package that it imports. */
export function searchOf({ file, hdl }: Design): { files: string[]; folders: string[] } {
  const isFolder = (path: string): boolean => reading(path, () => statSync(path).isDirectory());
  const absolute = (paths: string[]): string[] => [...new Set(paths.map((path) => resolve(path)))];
  const files = [...hdl.filter((path) => !isFolder(path) && resolve(path) !== resolve(file)), file];
  return { files: absolute(files), folders: absolute([...hdl.filter(isFolder), ...files.map(dirname)]) };
}

/** The module that `top=` names, or else the one in the file that no other there uses. */
export function topOf({ file, top }: Design): string {
  const text = reading(file, () => readFileSync(file, 'latin1'));
  if (top !== undefined) return top;
  const code = text.replace(/"(?:\\.|[^"\\\n])*"|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/g, ' ');
  const declared = [...code.matchAll(/\bmodule\s+(?:automatic\s+|static\s+)?(\w+)/g)].map(([, name]) => name);
  const isUsed = (name: string): boolean =>
    new RegExp(`(?<!\\bmodule\\s+|[\\w.:]|:\\s+)${name}(\\s*#|\\s+\\w+\\s*[([])`).test(code);
  const unused = [...new Set(declared)].filter((name) => !isUsed(name));
  const found =
    unused.length === 1 ? unused[0] : unused.find((name) => name === basename(file, extname(file)));
  if (found) return found;
  throw new InputError(
    unused.length === 0
      ? `${file} declares no module; if it includes one, name it as in ${file}:top=MODULE`
      : `${file} has the modules ${listOf(unused)}; name the scheduler, as in ${file}:top=${unused.at(-1)}`,
  );
}

function reading<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw fileError('read', path, error);
  }
}
