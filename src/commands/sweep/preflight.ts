import { checkWhole } from '../../support/checks.js';
import { InputError } from '../../support/errors.js';
import { chooseTraffic } from '../offered-traffic.js';
import { type RunOptions, resolveRun } from '../options.js';
import { prepareScenario } from '../scenario.js';
import type { Grid } from './grid.js';
import { optionsOf, runsOf } from './runs.js';

const MAX_PERIODS = 1e6;

/** Refuses bad options before any run starts or any file is written, and not an hour into the sweep. */
export async function preflight(grid: Grid): Promise<void> {
  const { periods, ...shared } = grid.settings;
  if (periods !== undefined) checkWhole('--periods', periods, 2, MAX_PERIODS);
  if (periods !== undefined && shared.trace !== undefined) {
    throw new InputError('give --periods or --trace, not both: a trace sets its own length');
  }
  const runs = runsOf(grid);
  for (const run of runs) {
    // The axes go first, since the periods are sized from them.
    chooseTraffic({ ports: run.ports, load: run.load });
    resolveRun(optionsOf(run));
  }
  // This finds and loads every policy, and then reads the trace, which also fetches a URL once for all runs.
  const [{ ports, load }] = runs;
  for (const policy of grid.policy) await tryOut({ policy, ports, load, snapshots: shared.snapshots });
  if (shared.trace !== undefined) await tryOut(optionsOf(runs[0]));
}

async function tryOut(options: RunOptions): Promise<void> {
  (await prepareScenario(resolveRun(options))).close();
}
