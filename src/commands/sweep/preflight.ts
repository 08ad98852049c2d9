import { resolve } from '../options/resolve.js';
import { prepareScenario } from '../scenario.js';
import type { Grid } from './grid.js';
import { optionsOf, runsOf } from './runs.js';

/** Refuses bad options before any run starts or any file is written, and not an hour into the sweep. */
export async function preflight(grid: Grid): Promise<void> {
  const { snapshots, tables, hdl, trace } = grid.settings;
  const runs = runsOf(grid);
  for (const run of runs) resolve('simulate', optionsOf(run));
  // This finds and loads every policy, and then reads the trace, which also fetches a URL once for all runs.
  const [{ ports, load }] = runs;
  for (const policy of grid.policy) await tryOut({ policy, ports, load, snapshots, tables, hdl });
  if (trace !== undefined) await tryOut(optionsOf(runs[0]));
}

async function tryOut(options: object): Promise<void> {
  (await prepareScenario(resolve('simulate', options))).close();
}
