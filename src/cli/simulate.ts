import type { Command } from 'commander';
import { resolve } from '../commands/options/resolve.js';
import { simulateJob } from '../commands/simulate.js';
import { addCommand } from './command.js';
import { Interrupt } from './interrupt.js';
import { withTerminalHooks } from './progress.js';
import { showRun } from './run-output.js';
import { describeSimulation } from './summary.js';

const EXAMPLES = `
Examples:
  xbarctl simulate --ports 16 --constants proof
  xbarctl simulate --ports 32 --policy islip --traffic uniform --load 0.9`;

export function addSimulateCommand(program: Command): void {
  addCommand(program, 'simulate', {
    description: 'run a policy against traffic, with no device',
    examples: EXAMPLES,
    async action(options) {
      const job = resolve('simulate', options);
      const interrupt = new Interrupt();
      const result = await withTerminalHooks((hooks) => {
        // Until slots have run there is nothing to save, and Ctrl-C should end a download at once.
        const progress = (done: number, total?: number): void => {
          interrupt.listen();
          hooks.progress?.(done, total);
        };
        return simulateJob(job, { ...hooks, progress, signal: interrupt.signal });
      }).finally(interrupt.release);
      await showRun({ result, run: result, summary: describeSimulation(result) }, job.outputs, options.json);
    },
  });
}
