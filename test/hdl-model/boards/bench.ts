import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import CRC32 from 'crc-32';
import { expect } from 'vitest';
import { BOARDS } from '../../../src/hardware/gateware/boards.js';
import { boardFile, pllParameters, verilogPaths } from '../../../src/hardware/gateware/design.js';
import { packagePath } from '../../../src/support/package.js';
import { scratch } from '../../support/cli.js';

const SILENCE = 0x100;
const BYTE_TIMES_IN_RESET = 30;

export const VENDOR_CELLS = packagePath('.ci/vendor-cells.v');

export const here = (name) => packagePath(`test/hdl-model/boards/${name}`);
const run = (cwd, tool, ...args) => execFileSync(tool, args, { cwd, encoding: 'utf8', maxBuffer: 1 << 26 });

/** A line with its CRC. */
export function sealed(text) {
  return `${text}*${(CRC32.bstr(text) >>> 0).toString(16).toUpperCase().padStart(8, '0')}\n`;
}

/** Runs a bench under Icarus. A step of `script` is a line to send, or a number of byte times to wait. */
export function runBench(sources, script, parameters = {}) {
  const folder = scratch();
  const entries = [BYTE_TIMES_IN_RESET, ...script].flatMap((step) =>
    typeof step === 'number' ? Array(step).fill(SILENCE) : [...Buffer.from(sealed(step))],
  );
  writeFileSync(join(folder, 'host.hex'), entries.map((entry) => entry.toString(16)).join('\n'));

  const settings = Object.entries({ ...parameters, BYTE_TIMES: entries.length });
  const flags = ['-g2012', '-DNO_ICE40_DEFAULT_ASSIGNMENTS', '-s', 'bench'];
  flags.push(...settings.map(([name, value]) => `-Pbench.${name}=${value}`));
  run(folder, 'iverilog', ...flags, here('host.v'), ...sources);
  const printed = run(folder, 'vvp', '-n', 'a.out');

  const bytes = [...printed.matchAll(/^byte (.*)/gm)].map((match) => Number(match[1]));
  return { printed, lines: String.fromCharCode(...bytes).match(/.*\n/g) ?? [] };
}

/**
 * Gives the lines from an HX8K board, its pins on every clock, and what its 74HC595s minded.
 * An undefined pin fails the test.
 */
export function simulate(script, parameters = {}) {
  const sources = [
    ...['pins_bench.v', 'hc595.v', 'slow_mux.v'].map(here),
    VENDOR_CELLS,
    ...verilogPaths(BOARDS.hx8k),
  ];
  const { PLL_MULTIPLY, PLL_OUTPUT_DIVIDE } = pllParameters(BOARDS.hx8k, parameters.CLOCK_HZ ?? 12e6);
  const { printed, lines } = runBench(sources, script, { ...parameters, PLL_MULTIPLY, PLL_OUTPUT_DIVIDE });
  const clocks = [...printed.matchAll(/^pins (.*) chain=(.*) joins=(.*)/gm)].map(parsePins);
  return { lines, clocks, violations: [...new Set(printed.match(/(?<=^violation ).*/gm))].sort() };
}

/** Gives the lines from an iCEBreaker's bitstream, and the first clock on which it and the Verilog differ. */
export function simulateBitstream(bitstream, script, ports) {
  const folder = scratch();
  const pins = readFileSync(boardFile('icebreaker.pcf'), 'utf8').replace(/-pullup yes |#.*/g, '');
  writeFileSync(join(folder, 'pins.pcf'), pins);
  run(folder, 'iceunpack', bitstream, 'chip.asc');
  const chip = join(folder, 'chip.v');
  writeFileSync(chip, run(folder, 'icebox_vlog', '-s', '-c', '-d', 'sg48', '-p', 'pins.pcf', 'chip.asc'));

  // Yosys has the model of the block RAM, and names its path on reading it.
  const [, cells] = /input from `(.*)'/.exec(
    run(folder, 'yosys', '-p', 'read_verilog -lib +/ice40/cells_sim.v'),
  );
  const sources = [here('bitstream_bench.v'), chip, ...verilogPaths(BOARDS.icebreaker), cells];
  const { printed, lines } = runBench(sources, script, { PORTS: ports });
  return { lines, difference: /^differ .*/m.exec(printed)?.[0] };
}

function parsePins([, board, chain, joins], clock) {
  if (/=[01]*[xz]/.test(board)) expect.fail(`a pin is undefined on clock ${clock}: ${board}`);
  const pins = board.split(' ').map((pin) => pin.split('='));
  return {
    ...Object.fromEntries(pins.map(([name, bits]) => [name, Number.parseInt(bits, 2)])),
    chain,
    joins,
  };
}
