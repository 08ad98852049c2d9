import type { Command } from 'commander';
import type { RunView } from '../commands/hooks.js';
import type { OptionsOf } from '../commands/options/lookup.js';
import { resolve } from '../commands/options/resolve.js';
import { messageOf } from '../support/errors.js';
import { LivePage } from '../views/live/live-page.js';
import { addCommand } from './command.js';
import { commandLine } from './command-line.js';
import { containDriver, describeDriverRun, exitDespiteDriver } from './driver.js';
import { withInterrupt } from './interrupt.js';
import { notify } from './output.js';
import { withTerminalHooks } from './progress.js';
import { showRun } from './run-output.js';
import { describeRun } from './run-summary.js';

const EXAMPLES = `
Examples:
  xbarctl run --policy islip --latency 16ms --error-rate 1e-4
  xbarctl run --ports 16 --constants proof --source onboard --baud 3M --slot-rate 200k
  xbarctl run --device /dev/ttyUSB1 --source ports --policy birkhoff --device-fill --duration forever --live`;

export function addRunCommand(program: Command): void {
  addCommand(program, 'run', {
    description: 'run a policy through the protocol to a device, and check what it reports',
    examples: EXAMPLES,
    action: runAction,
  });
}

async function runAction(options: OptionsOf<'run'>): Promise<void> {
  const job = resolve('run', options);
  const { runJob } = await import('../commands/run.js');
  const { livePort } = options;
  const live =
    options.live || livePort !== undefined ? await LivePage.open(commandLine(), livePort) : undefined;
  if (live) notify(`live view at ${live.url}`);
  const start = (signal: AbortSignal) =>
    withTerminalHooks((hooks) => {
      const watch = (look: () => RunView): void => {
        hooks.watch?.(look);
        live?.watch(look);
      };
      return runJob(job, { ...hooks, signal, watch });
    });
  const driven = job.target.kind === 'driver';
  try {
    const result = await withInterrupt((signal) => (driven ? containDriver(signal, start) : start(signal)));
    live?.close(result.failure);
    const summary = 'driver' in result ? describeDriverRun(result) : describeRun(result);
    await showRun({ result, run: result, summary }, job.outputs, options.json);
  } catch (error) {
    live?.close(messageOf(error));
    throw error;
  } finally {
    if (driven) exitDespiteDriver();
  }
}
