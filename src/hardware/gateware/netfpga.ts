import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { counted } from '../../support/format.js';
import { packagePath } from '../../support/package.js';
import type { NetFpgaBoard } from './boards.js';
import { type Design, verilogIn, writeFolder } from './design.js';

export interface Wrapper {
  module: string;
  sources: string[];
}

const PARAMETER = /(parameter integer (\w+) *= *)(\d+)(?=\s*(,|\/\/|\)))/g;
/** A comment, or else a word that stands where a module's name may: in a declaration or in an instance. */
const MODULE_NAME = /\/\/.*|(?<=\bmodule )\w+|\b\w+(?=\s+(?:#|\w+\s*(?:\[.*?\]\s*)?)\()/g;
const PREFIX = 'xbar_';

const wrapperFile = (module: string): string => packagePath(`hdl-model/packets/netfpga/${module}.v`);

export function wrapperSources({ top }: NetFpgaBoard): string[] {
  return [
    ...['rtl', 'packets/rtl'].flatMap(verilogIn),
    ...['no_registers', 'xbar_output_queues', top].map(wrapperFile),
  ];
}

/** The parameters that a build may set, as the wrapper's source has them. */
export function wrapperDefaults({ top }: NetFpgaBoard): Record<string, number> {
  const declarations = [...readFileSync(wrapperFile(top), 'utf8').matchAll(PARAMETER)];
  return Object.fromEntries(declarations.map(([, , name, value]) => [name, Number(value)]));
}

/** Writes the wrapper's sources, with the design's parameters as its defaults: an instance need set none. */
export function writeWrapper(
  design: Design<NetFpgaBoard>,
  out: string,
  warn?: (message: string) => void,
): Wrapper {
  const { board, parameters } = design;
  const modules = prefixedModules(design.sources);
  const sources = [...modules.keys()].map((module) => `${module}.v`);
  const withDefaults = (text: string): string =>
    text.replace(PARAMETER, (_, declaration, name, value) => `${declaration}${parameters[name] ?? value}`);
  writeFolder(out, () => {
    for (const [module, text] of modules) {
      writeFileSync(join(out, `${module}.v`), module === board.top ? withDefaults(text) : text);
    }
    const others = readdirSync(out).filter((name) => name.endsWith('.v') && !sources.includes(name));
    if (others.length === 0) return;
    warn?.(
      `${out} also holds ${counted(others.length, 'Verilog file')} that this build did not write, such as ${others[0]}; ` +
        'delete any that an earlier build left, or their modules may clash with those of your project',
    );
  });
  return { module: board.top, sources };
}

/** Verilog has one name space, and another project may well have its own `uart_rx` or `one_hot_mux`. */
function prefixedModules(paths: readonly string[]): Map<string, string> {
  const names = paths.map((path) => basename(path, '.v'));
  const rename = (word: string): string =>
    names.includes(word) && !word.startsWith(PREFIX) ? PREFIX + word : word;
  return new Map(
    paths.map((path, k) => [rename(names[k]), readFileSync(path, 'utf8').replace(MODULE_NAME, rename)]),
  );
}
