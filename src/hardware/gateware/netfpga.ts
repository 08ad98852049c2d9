import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../support/package.js';
import type { NetFpgaBoard } from './boards.js';
import { type Design, verilogIn, writeSources } from './design.js';

export interface Wrapper {
  module: string;
  sources: string[];
}

const PARAMETER = /(parameter integer (\w+) *= *)(\d+)(?=\s*(,|\/\/|\)))/g;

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
export function writeWrapper(design: Design<NetFpgaBoard>, out: string): Wrapper {
  const { board, parameters } = design;
  const text = readFileSync(wrapperFile(board.top), 'utf8').replace(
    PARAMETER,
    (_, declaration, name, value) => `${declaration}${parameters[name] ?? value}`,
  );
  const sources = writeSources(design, out, () => writeFileSync(join(out, `${board.top}.v`), text));
  return { module: board.top, sources };
}
