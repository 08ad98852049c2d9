import type { Command } from 'commander';
import type { DeviceRunOptions } from '../commands/device/options.js';
import { RunError } from '../support/errors.js';
import { addEmulatorOptions, addSlotClockOptions } from './device-options.js';
import { withInterrupt } from './interrupt.js';
import { notify, printResult, warn } from './output.js';
import { Progress } from './progress.js';
import { addReportOption, prepareRunReport, type ReportOption } from './report-option.js';
import { addRunOptions } from './run-options.js';
import { describeTiming } from './timing-summary.js';

const EXAMPLES = `
Examples:
  xbarctl timing --policy islip --latency 16ms
  xbarctl timing --ports 16 --constants proof --source onboard --baud 3M --slot-rate 200k
  xbarctl timing --device /dev/ttyUSB1 --source ports --snapshots`;

export function addTimingCommand(program: Command): void {
  const command = program
    .command('timing')
    .description('find the highest slot rate that lasts, on the cycle model or a real link')
    .option('--device <name>', 'model, rtl, a serial port or tcp://HOST:PORT (default: model)');
  addSlotClockOptions(command, 'pass or fail this many slots a second');
  addEmulatorOptions(addRunOptions(addReportOption(command)))
    .addHelpText('after', EXAMPLES)
    .action(async (options: DeviceRunOptions & ReportOption & { json?: boolean }) => {
      const { timing } = await import('../commands/timing/timing.js');
      const saveReport = prepareRunReport(options);
      const progress = new Progress('rates tried');
      const result = await withInterrupt((signal) =>
        timing(options, { warn, notify, signal, progress: progress.update }),
      ).finally(() => progress.clear());
      printResult(result, options.json, describeTiming);
      await saveReport(result.run);
      if (result.failure !== undefined) throw new RunError(result.failure);
    });
}
