import type { Command } from 'commander';
import { BOARD_NAMES, type BuildOptions, buildGateware } from '../hardware/gateware/build.js';
import { describeBuild } from './bitstream-summary.js';
import { withInterrupt } from './interrupt.js';
import { printResult, warn } from './output.js';
import { parseBitRate, parseBytes, parseHertz, parseNumber } from './values.js';

const EXAMPLES = `
Examples:
  xbarctl bitstream --board icebreaker --ports 8 --out xbar.bin
  xbarctl bitstream --board hx8k --snapshots --device-fill --baud 3M --clock 48MHz --out xbar.bin
  xbarctl bitstream --board arty --ports 8 --out arty-project
  xbarctl bitstream --board netfpga-sume --packets --snapshots --device-fill --baud 3M --out xbar-core`;

export function addBitstreamCommand(program: Command): void {
  program
    .command('bitstream')
    .description('build the gateware for a board')
    .requiredOption('--board <name>', BOARD_NAMES.join(', '))
    .requiredOption('--out <path>', 'the bitstream to write; for a Vivado board, the folder for its sources')
    .option('--ports <n>', 'size of the switch, 2 to 32 (default: 8)', parseNumber)
    .option('--snapshots', 'let it report its queues while it runs, for run --snapshots')
    .option('--device-fill', 'let it give idle ports to waiting cells, for run --device-fill')
    .option('--baud <rate>', 'speed of the serial link (default: 1M)', parseBitRate)
    .option(
      '--clock <hz>',
      "the device's clock (default: 12MHz on iCE40, 48MHz on Vivado boards)",
      parseHertz,
    )
    .option(
      '--fifo-words <n>',
      'schedule words to buffer (default: 256, or 128 for 9 to 16 ports)',
      parseNumber,
    )
    .option('--json', 'print the result as JSON')
    .optionsGroup('Pins (the defaults suit 74HC logic at any --clock):')
    .option('--shift-clocks <n>', 'clocks that the shift clock spends high, and then low', parseNumber)
    .option('--ingress-clocks <n>', 'clocks that the ingress pins get for each output', parseNumber)
    .optionsGroup("Packets (the defaults, with --ports and --clock, are the board's):")
    .option('--packets', "carry frames: on the HX8K's headers, or in place of a NetFPGA's output queues")
    .option('--cell-bytes <bytes>', 'size of a cell', parseBytes)
    .option('--buffer-cells <n>', 'cells that each input holds', parseNumber)
    .option('--max-frame-bytes <bytes>', 'longer frames are dropped', parseBytes)
    .addHelpText('after', EXAMPLES)
    .action(async (options: BuildOptions & { json?: boolean }) => {
      const result = await withInterrupt((signal) => buildGateware(options, { signal, step, warn }));
      printResult(result, options.json, describeBuild);
    });
}

function step(name: string): void {
  if (process.stderr.isTTY) process.stderr.write(`${name}...\n`);
}
