import type { Command } from 'commander';
import type { Emulation } from '../commands/emulate.js';
import { formatNumber } from '../support/format.js';
import { addCommand } from './command.js';
import { withInterrupt } from './interrupt.js';
import { notify, printResult, warn } from './output.js';

const EXAMPLES = `
The options for traffic and traces say what feeds the ingress pins, for run --source ports.

Examples:
  xbarctl emulate --pty /tmp/xbar
  xbarctl emulate --ports 16 --engine rtl --listen 7000
  xbarctl emulate --ports 4 --tables --device-fill --udp 9000 --pty /tmp/xbar`;

export function addEmulateCommand(program: Command): void {
  addCommand(program, 'emulate', {
    description: 'be a device, in real time, for one run after another',
    examples: EXAMPLES,
    async action(options) {
      const { emulate } = await import('../commands/emulate.js');
      const ready = (emulation: Emulation): void => printResult(emulation, options.json, describeEmulation);
      await withInterrupt((signal) => emulate(options, { signal, warn, notify, ready }));
    },
  });
}

function describeEmulation({ engine, ports, baud, device, udp }: Emulation): string {
  const place = device === null ? '' : ` at ${device}`;
  const ethernet = udp === null ? '' : `, with Ethernet on UDP ports ${udp} to ${udp + 2 * ports - 1}`;
  return `Emulating ${ports} ports (${engine}, ${formatNumber(baud)} baud)${place}${ethernet}. Ctrl-C stops.`;
}
