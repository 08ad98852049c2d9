import type { Command } from 'commander';
import type { RunOptions } from '../commands/options.js';
import { simulate } from '../commands/simulate.js';
import { Interrupt } from './interrupt.js';
import { addReportOption } from './report-option.js';
import { addRunOptions, withTerminalHooks } from './run-options.js';
import { prepareRunOutput, type RunOutputOptions } from './run-output.js';
import { describeSimulation } from './summary.js';

const EXAMPLES = `
Examples:
  xbarctl simulate --ports 16 --constants proof
  xbarctl simulate --ports 32 --policy islip --traffic uniform --load 0.9`;

export function addSimulateCommand(program: Command): void {
  addReportOption(addRunOptions(program.command('simulate')))
    .description('run a policy against traffic, with no device')
    .addHelpText('after', EXAMPLES)
    .action(async (options: RunOptions & RunOutputOptions) => {
      const show = prepareRunOutput(options, describeSimulation);
      const interrupt = new Interrupt();
      const result = await withTerminalHooks((hooks) => {
        // Until slots have run there is nothing to save, and Ctrl-C should end a download at once.
        const progress = (done: number, total?: number): void => {
          interrupt.listen();
          hooks.progress?.(done, total);
        };
        return simulate(options, { ...hooks, progress, signal: interrupt.signal });
      }).finally(interrupt.release);
      await show(result);
    });
}
