import { InputError } from '../../support/errors.js';
import type { RunHooks } from '../hooks.js';
import { RUN_OPTIONS } from '../options.js';
import { AXES, type Axis, createGrid, type GridOptions, PER_RUN_FILES } from '../sweep/grid.js';
import type { SweepResults } from '../sweep/results.js';
import { Sweep, type WorkOptions } from '../sweep/sweep.js';
import { knownOptions } from './known-options.js';

/** Each axis takes a list, or one value. */
export type SweepOptions = Omit<GridOptions, Axis> &
  WorkOptions & { [A in Axis]?: GridOptions[A] | NonNullable<GridOptions[A]>[number] };

const SWEEP_OPTIONS = [
  ...RUN_OPTIONS.filter((name) => !PER_RUN_FILES.includes(name as never)),
  'periods',
  'out',
  'jobs',
];

/** Simulates every combination of the axes, on all cores. Runs that the folder already holds are not done again. */
export async function sweep(
  given: SweepOptions = {},
  hooks: Pick<RunHooks, 'warn' | 'progress'> = {},
): Promise<SweepResults> {
  const known = knownOptions('sweep', given, SWEEP_OPTIONS, hooks);
  const { out, jobs, ...options } = known.options;
  const lists = AXES.flatMap((axis) => (axis in options ? [[axis, [options[axis]].flat()]] : []));
  const gridOptions: GridOptions = { ...options, ...Object.fromEntries(lists) };
  if (gridOptions.policy?.some((policy) => typeof policy !== 'string')) {
    throw new InputError('a sweep runs its policies on other threads, so give each as a name or a file');
  }
  const { warn = () => {}, progress = () => {} } = hooks;
  const opened = await Sweep.open(await createGrid(gridOptions), `sweep(${JSON.stringify(given)})`, {
    out,
    jobs,
  });
  await opened.run({ warn, progress: (done, total) => progress(done, total) });
  const results = opened.gather(warn);
  const unknown = known.warnings.map((message) => ({
    message,
    runs: results.runs.length,
    firstRun: 'the first run',
  }));
  return { ...results, warnings: [...unknown, ...results.warnings] };
}
