import type { Command } from 'commander';
import type { RunHooks } from '../commands/hooks.js';
import { DEFAULT_SEED, SOURCES } from '../commands/offered-traffic.js';
import { DEFAULT_PORTS } from '../switch/ports.js';
import { DEFAULT_BURST, PATTERNS } from '../traffic/patterns.js';
import { notify, warn } from './output.js';
import { addPhaseOptions, addPolicyOptions } from './policy-options.js';
import { Progress } from './progress.js';
import { addTraceOptions } from './trace-options.js';
import { parseNumber } from './values.js';

/** Adds the flags that size the periods of `stz`: all that `plan` takes. */
export function addPlanOptions(command: Command): Command {
  command
    .option('--ports <n>', `inputs, and as many outputs (default: ${DEFAULT_PORTS})`, parseNumber)
    .option('--load <fraction>', 'cells a slot at each port (default: 1 - 1/ports)', parseNumber)
    .option('--json', 'print the result as JSON');
  return addPhaseOptions(command);
}

/** Adds the flags of `RunOptions`, and `--json`. Their defaults and checks live with `RunOptions`. */
export function addRunOptions(command: Command): Command {
  addPolicyOptions(addPlanOptions(command))
    .option('--snapshots', 'plan from the queue lengths that the device sends once a frame')
    .option('--device-fill', 'the device gives the ports that a schedule leaves idle to waiting cells')
    .option('--source <place>', `where a device's cells come from: ${SOURCES.join(', ')} (default: host)`)
    .option('--lag <slots>', 'the policy hears of arrivals, or of a snapshot, this late', parseNumber)
    .option(
      '--slots <count>',
      'length of the run, with the warm-up (default: enough to settle, or to drain a trace)',
      parseNumber,
    )
    .option(
      '--warmup <slots>',
      'slots to leave out of the means (default: a tenth, or 0 for a trace)',
      parseNumber,
    )
    .option('--arrivals <file>', 'write every arrival as a slot trace')
    .option('--departures <file>', 'write every departure as a slot trace; - is standard output')
    .option('--completions <file>', 'write when each packet or flow started and finished, as CSV')
    .option('--schedule <file>', 'write each matching with its first slot and its length, as CSV');
  return addTrafficOptions(command);
}

/** Adds the flags that choose the cells, but for their load. */
export function addTrafficOptions(command: Command): Command {
  command
    .option('--traffic <pattern>', `${PATTERNS.join(', ')} (default: bernoulli)`)
    .option('--burst <cells>', `mean burst of bursty traffic (default: ${DEFAULT_BURST})`, parseNumber)
    .option(
      '--seed <number>',
      `seeds the traffic and random policies (default: ${DEFAULT_SEED})`,
      parseNumber,
    );
  return addTraceOptions(command);
}

/** Runs `work` with its warnings and progress on stderr. */
export async function withTerminalHooks<T>(work: (hooks: RunHooks) => Promise<T>): Promise<T> {
  const slots = new Progress('slots');
  const bytes = new Progress('bytes read');
  try {
    return await work({ warn, notify, progress: slots.update, readProgress: bytes.update });
  } finally {
    slots.clear();
    bytes.clear();
  }
}
