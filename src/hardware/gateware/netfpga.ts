import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../support/package.js';
import { type Design, verilogIn, writeSources } from './design.js';

/** A NetFPGA, whose own project builds the bitstream, with `top` in place of its `output_queues`. */
export interface NetFpgaBoard {
  flow: 'netfpga';
  title: string;
  top: string;
  /** Yosys's name for the FPGA's family. */
  family: string;
  ports: number;
}

export interface Wrapper {
  module: string;
  sources: string[];
}

export const NETFPGA_BOARDS: Record<string, NetFpgaBoard> = {
  'netfpga-sume': {
    flow: 'netfpga',
    title: 'NetFPGA-SUME',
    top: 'xbar_output_queues_sume',
    family: 'xc7',
    ports: 5,
  },
  'netfpga-plus': {
    flow: 'netfpga',
    title: 'NetFPGA-PLUS',
    top: 'xbar_output_queues_plus',
    family: 'xcup',
    ports: 3,
  },
};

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
