import type { Command } from 'commander';
import { checkOptions } from '../commands/options/check.js';
import { repeatable } from '../commands/options/repeat.js';
import { type BuildOptions, buildGateware } from '../hardware/gateware/build.js';
import { describeBuild } from './bitstream-summary.js';
import { addCommand } from './command.js';
import { withInterrupt } from './interrupt.js';
import { printResult, warn } from './output.js';

const EXAMPLES = `
Examples:
  xbarctl bitstream --board icebreaker --ports 8 --out xbar.bin
  xbarctl bitstream --board hx8k --tables --device-fill --baud 3M --clock 48MHz --out xbar.bin
  xbarctl bitstream --board arty --ports 8 --out arty-project
  xbarctl bitstream --board netfpga-sume --packets --tables --device-fill --baud 3M --out xbar-core`;

export function addBitstreamCommand(program: Command): void {
  addCommand(program, 'bitstream', {
    description: 'build the gateware for a board',
    examples: EXAMPLES,
    async action(given) {
      const { options } = checkOptions('bitstream', given);
      const built = await withInterrupt((signal) =>
        buildGateware(options as BuildOptions, { signal, step, warn }),
      );
      printResult({ ...built, options: repeatable('bitstream', options) }, options.json, describeBuild);
    },
  });
}

function step(name: string): void {
  if (process.stderr.isTTY) process.stderr.write(`${name}...\n`);
}
