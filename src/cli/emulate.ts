import type { Command } from 'commander';
import type { EmulateOptions, Emulation } from '../commands/device/emulate.js';
import { formatNumber } from '../support/format.js';
import { addEmulatorOptions, addFaultOption } from './device-options.js';
import { withInterrupt } from './interrupt.js';
import { notify, printResult, warn } from './output.js';
import { addPacketOptions } from './packets.js';
import { addTrafficOptions } from './run-options.js';
import { parseNumber } from './values.js';

const EXAMPLES = `
Examples:
  xbarctl emulate --pty /tmp/xbar
  xbarctl emulate --ports 16 --engine rtl --listen 7000
  xbarctl emulate --ports 4 --snapshots --device-fill --udp 9000 --pty /tmp/xbar`;

export function addEmulateCommand(program: Command): void {
  const command = program
    .command('emulate')
    .description('be a device, in real time, for one run after another')
    .option('--serial <path>', 'serve on this serial port')
    .option('--pty <link>', 'serve on a new pty, linked from this path (needs socat)')
    .option('--listen <port>', 'serve on this TCP port of the loopback interface; 0 picks one', parseNumber)
    .option('--engine <name>', 'model, or rtl for the Verilog under Verilator (default: model)')
    .option('--ports <n>', 'inputs, and as many outputs (default: 8)', parseNumber)
    .option('--snapshots', 'build the device with snapshots')
    .option('--device-fill', 'build the device with fill')
    .option('--json', 'announce the device as JSON');
  addPacketOptions(addFaultOption(addEmulatorOptions(command)), '--udp')
    .option(
      '--udp <base>',
      'Ethernet ports, a frame a datagram: port k listens on 127.0.0.1:base+2k and sends to the next',
      parseNumber,
    )
    .optionsGroup('What feeds the ingress pins, for run --source ports:');
  addTrafficOptions(command.option('--load <fraction>', 'cells a slot at each port', parseNumber))
    .addHelpText('after', EXAMPLES)
    .action(async (options: EmulateOptions & { json?: boolean }) => {
      const { emulate } = await import('../commands/device/emulate.js');
      const ready = (emulation: Emulation): void => printResult(emulation, options.json, describeEmulation);
      await withInterrupt((signal) => emulate(options, { signal, warn, notify, ready }));
    });
}

function describeEmulation({ engine, ports, baud, device, udp }: Emulation): string {
  const place = device === null ? '' : ` at ${device}`;
  const ethernet = udp === null ? '' : `, with Ethernet on UDP ports ${udp} to ${udp + 2 * ports - 1}`;
  return `Emulating ${ports} ports (${engine}, ${formatNumber(baud)} baud)${place}${ethernet}. Ctrl-C stops.`;
}
