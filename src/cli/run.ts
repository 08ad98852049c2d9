import type { Command } from 'commander';
import type { DeviceRunOptions } from '../commands/device/options.js';
import type { AnyRunResult } from '../commands/device/result.js';
import type { DriverRunResult } from '../commands/device/run-driver.js';
import { messageOf } from '../support/errors.js';
import { LivePage } from '../views/live/live-page.js';
import { commandLine } from './command-line.js';
import { addEmulatorOptions, addFaultOption, addSlotClockOptions } from './device-options.js';
import { addDriverOptions, containDriver, describeDriverRun, exitDespiteDriver } from './driver.js';
import { withInterrupt } from './interrupt.js';
import { notify } from './output.js';
import { addPacketOptions } from './packets.js';
import { addReportOption } from './report-option.js';
import { addRunOptions, withTerminalHooks } from './run-options.js';
import { prepareRunOutput, type RunOutputOptions } from './run-output.js';
import { describeRun } from './run-summary.js';

const EXAMPLES = `
Examples:
  xbarctl run --policy islip --latency 16ms --error-rate 1e-4
  xbarctl run --ports 16 --constants proof --source onboard --baud 3M --slot-rate 200k
  xbarctl run --device /dev/ttyUSB1 --source ports --snapshots --device-fill --slot-rate 100kHz --duration 30s --live`;

export function addRunCommand(program: Command): void {
  const command = program
    .command('run')
    .description('run a policy through the protocol to a device, and check what it reports')
    .option('--device <name>', 'model, rtl, a serial port or tcp://HOST:PORT (default: model)')
    .option('--live', 'follow the run on a page, at a loopback address that is printed');
  addSlotClockOptions(
    addDriverOptions(command),
    'run in real time, at this many slots a second (default: lockstep)',
  );
  addFaultOption(addEmulatorOptions(addRunOptions(addReportOption(command))));
  addPacketOptions(command, '--source packets').addHelpText('after', EXAMPLES).action(runAction);
}

async function runAction(options: DeviceRunOptions & RunOutputOptions & { live?: boolean }): Promise<void> {
  const { run } = await import('../commands/device/run.js');
  const show = prepareRunOutput<AnyRunResult | DriverRunResult>(options, (result) =>
    'driver' in result ? describeDriverRun(result) : describeRun(result),
  );
  const live = options.live ? await LivePage.open(commandLine()) : undefined;
  if (live) notify(`live view at ${live.url}`);
  const start = (signal: AbortSignal) =>
    withTerminalHooks((hooks) => run(options, { ...hooks, signal, watch: live?.watch }));
  const driven = options.driver !== undefined;
  try {
    const result = await withInterrupt((signal) => (driven ? containDriver(signal, start) : start(signal)));
    live?.close(result.failure);
    await show(result);
  } catch (error) {
    live?.close(messageOf(error));
    throw error;
  } finally {
    if (driven) exitDespiteDriver();
  }
}
