import type { Command } from 'commander';
import { resolve } from '../commands/options/resolve.js';
import { formatNumber } from '../support/format.js';
import { addCommand } from './command.js';
import { withInterrupt } from './interrupt.js';
import { notify, warn } from './output.js';
import { Progress } from './progress.js';
import { showRun } from './run-output.js';
import { describeTiming } from './timing-summary.js';

const EXAMPLES = `
Examples:
  xbarctl timing --policy islip --latency 16ms
  xbarctl timing --ports 16 --constants proof --source onboard --baud 3M --slot-rate 200k
  xbarctl timing --device /dev/ttyUSB1 --source ports --policy birkhoff --device-fill`;

export function addTimingCommand(program: Command): void {
  addCommand(program, 'timing', {
    description: 'find the highest slot rate that lasts, on the cycle model or a real link',
    examples: EXAMPLES,
    async action(options) {
      const job = resolve('timing', options);
      const { timeJob } = await import('../commands/timing/timing.js');
      const lines = ['bytes read', 'slots planned', 'slots run'].map((unit) => new Progress(unit));
      const [read, planned, tried] = lines;
      const result = await withInterrupt((signal) =>
        timeJob(job, {
          warn,
          notify,
          signal,
          readProgress: read.update,
          planProgress: planned.update,
          trialProgress: (rate, done, total) =>
            tried.update(done, total, ` at ${formatNumber(rate)} slots/s`),
        }),
      ).finally(() => {
        for (const line of lines) line.clear();
      });
      const summary = describeTiming(result, job.target.kind === 'board');
      await showRun({ result, run: result.run, summary }, job.outputs, options.json);
    },
  });
}
