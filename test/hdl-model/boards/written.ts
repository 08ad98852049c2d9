import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chooseDesign } from '../../../src/hardware/gateware/build.js';
import { writeWrapper } from '../../../src/hardware/gateware/netfpga.js';
import { scratch } from '../../support/cli.js';
import { VENDOR_CELLS } from './bench.js';

/**
 * A design as `bitstream` hands it to the tools. Its `files` define the macro TOP as the top module with its
 * parameters, of which `changes` may replace some.
 */
export function written(options, changes = {}) {
  const design = chooseDesign(options);
  const folder = scratch();
  const isWrapper = design.board.flow === 'netfpga';
  const sources = isWrapper
    ? writeWrapper(design, folder).sources.map((name) => join(folder, name))
    : [VENDOR_CELLS, ...design.sources];
  const settings = Object.entries(isWrapper ? changes : { ...design.parameters, ...changes });
  const list =
    settings.length > 0 ? `#(${settings.map(([name, value]) => `.${name}(${value})`).join(', ')})` : '';
  writeFileSync(join(folder, 'top.vh'), `\`define TOP ${design.board.top} ${list}\n`);
  return { ...design, files: [join(folder, 'top.vh'), ...sources] };
}

/** Builds the top as Verilog-2005. Gives the named parameters of the instance at `path` in it, or else the errors. */
export function elaborate({ files }, path = '', names = []) {
  const cwd = scratch();
  const shown = names.map((name) => `$display("${name} %0d", top.${path}.${name});`).join(' ');
  writeFileSync(
    join(cwd, 'user.v'),
    `module user; \`TOP top (); initial begin ${shown} $finish(0); end endmodule`,
  );
  const built = spawnSync('iverilog', ['-g2005', '-s', 'user', ...files, 'user.v'], {
    cwd,
    encoding: 'utf8',
  });
  if (built.status !== 0) return built.stderr;
  const { stdout } = spawnSync('vvp', ['-n', 'a.out'], { cwd, encoding: 'utf8' });
  return Object.fromEntries(
    [...stdout.matchAll(/^(\w+) (\d+)$/gm)].map(([, name, value]) => [name, Number(value)]),
  );
}
