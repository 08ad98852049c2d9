import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../src/support/package.js';
import { missing } from '../support/tools.js';

export const NO_VERILATOR = missing('verilator');
export const EXAMPLE = packagePath('examples/islip.v');

/** A file in designs/, with any settings. */
export function design(label) {
  return packagePath('test/verilog/designs/') + label;
}

export function write(folder, name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

/** A scheduler whose diagonal moves by the `STEP` of an include file. Give it `--hdl` for both. */
export const INCLUDING = `\`include "step.vh"
module including (input clk, rst, input [15:0] request, output [15:0] grant);
  diagonals #(.STEP(\`STEP)) core (.*);
endmodule
`;
