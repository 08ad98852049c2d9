import type { Command } from 'commander';
import { shiftLoadClocks } from '../../hdl-model/parameters.js';
import { checkOptions } from '../commands/options/check.js';
import type { ProbeResult } from '../commands/probe.js';
import type { Check } from '../control/controller/self-test/self-test.js';
import { RunError } from '../support/errors.js';
import { formatNumber } from '../support/format.js';
import { withWarnings } from '../support/warnings.js';
import { listSerialPorts, type PortListing } from '../wire/link/port-list.js';
import { describeShift } from './bitstream-summary.js';
import { addCommand } from './command.js';
import { notify, printResult, table, warn } from './output.js';

const EXAMPLES = `
The self-test closes every crosspoint in turn, on an outside crossbar too.

Examples:
  xbarctl probe
  xbarctl probe --device /dev/ttyUSB1`;

const CHANNELS = { A: 'A: programs the FPGA', B: 'B: the device is here' };

export function addProbeCommand(program: Command): void {
  addCommand(program, 'probe', {
    description: 'list serial ports, or identify and self-test a device',
    examples: EXAMPLES,
    async action(options) {
      if (options.device === undefined) {
        printResult(await listPorts(options), options.json, describePorts);
        return;
      }
      const { probe } = await import('../commands/probe.js');
      const result = await probe(options, { notify, warn });
      printResult(result, options.json, describeProbe);
      const failure = result.checks.find((check) => check.failure !== null)?.failure;
      if (failure) throw new RunError(failure);
    },
  });
}

function listPorts(options: object): Promise<{ serialPorts: PortListing[] }> {
  const { warnings } = checkOptions('probe', options);
  return withWarnings(
    { warn },
    async (hooks) => ({ serialPorts: await listSerialPorts(hooks.warn) }),
    warnings,
  );
}

function describePorts({ serialPorts }: { serialPorts: PortListing[] }): string {
  if (serialPorts.length === 0) return 'No serial ports found.';
  const rows = serialPorts.map(
    ({ path, manufacturer = '', serialNumber = '', vendorId, productId, channel }) => {
      const id = vendorId ? `${vendorId}:${productId}` : '';
      return [path, id, manufacturer, serialNumber, channel ? CHANNELS[channel] : ''];
    },
  );
  return table([['port', 'USB id', 'maker', 'serial number', 'channel'], ...rows], 'left');
}

function describeProbe(result: ProbeResult): string {
  const { device, protocol, ports, clockHz, baud, fifoWords, voqCapacity, roundTripMs } = result;
  const { slotClocks, fillSlotClocks, snapshotsKept, ingressClocks, shiftClocks } = result;
  const pace = (clocks: number): string =>
    `${clocks} clocks a slot, so up to ${formatNumber(Math.floor(clockHz / clocks))} slots/s`;
  const lacking = (flag: string): string => `no; bitstream ${flag} adds it`;
  const pinClocks = ports * (ingressClocks - 1);
  const rows = [
    ['device', `${device}: ${ports} ports, protocol ${protocol}`],
    ['clock', `${formatNumber(clockHz)} Hz; ${pace(slotClocks)}`],
    ['buffers', `${fifoWords} schedule words; ${formatNumber(voqCapacity)} cells in each VOQ`],
    ['link', `${formatNumber(baud)} baud; round trip ${formatNumber(roundTripMs, 1)} ms`],
    ['snapshots', result.snapshots ? `yes; it keeps the last ${snapshotsKept}` : lacking('--snapshots')],
    ['device fill', result.deviceFill ? `yes; with it, ${pace(fillSlotClocks)}` : lacking('--device-fill')],
    [
      'tables',
      result.tables ? `yes; of up to ${Math.floor((fifoWords - 1) / 2)} words` : lacking('--tables'),
    ],
    ['shift pins', describeShift(clockHz / (2 * shiftClocks), shiftLoadClocks(result))],
    ...(pinClocks > 0
      ? [['ingress pins', `with --source ports, a slot takes ${pinClocks} clocks more`]]
      : []),
    ...result.checks.flatMap(describeCheck),
  ];
  return table(rows, 'left');
}

function describeCheck({ name, result, failure, line }: Check): string[][] {
  if (result === 'passed') return [[result, name]];
  if (result === 'absent') return [[result, line ? `${name}: it refused ${line}` : name]];
  return [['FAILED', name], ['', `  ${failure}`], ...(line ? [['', `  at the line ${line}`]] : [])];
}
