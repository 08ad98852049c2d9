import { type PolicySettings, SETTING_NAMES } from '../../scheduling/policies/settings.js';
import { canonicalLabels, policyFileOf } from '../../scheduling/policies/variant.js';
import { InputError } from '../../support/errors.js';
import { formatNumber } from '../../support/format.js';
import { omit, pick } from '../../support/pick.js';
import { DEFAULT_PORTS } from '../../switch/ports.js';
import type { LibraryOptions } from '../options/lookup.js';
import { type RepeatOptions, repeatable } from '../options/repeat.js';
import { OPTIONS } from '../options/table.js';
import { hashFiles } from './fingerprint.js';
import { compileAll } from './verilog.js';

const MAX_RUNS = 100_000;

export const AXES = ['policy', 'ports', 'load', 'reconfig', 'seed'] as const;
export type Axis = (typeof AXES)[number];

export type GridOptions = Omit<LibraryOptions<'sweep'>, 'out' | 'jobs'>;

/** The options that all runs of a sweep have in common. */
export type SharedSettings = Omit<GridOptions, Axis | keyof PolicySettings | 'lag'> & { lag?: number };

/** All that decides a sweep's results, as it is stored. A null on an axis leaves that value to each run. */
export interface Grid {
  policy: string[];
  ports: (number | null)[];
  load: (number | null)[];
  /** Absent without `--reconfig`. */
  reconfig?: number[];
  seed: number[];
  settings: SharedSettings;
  /** The SHA-256 of each file that the runs read, by its path. */
  files: Record<string, string>;
  /** For each policy in Verilog, those of `files` that it is compiled from. Absent if there is none. */
  sources?: Record<string, string[]>;
  /** Set by `sweep paper`, whose results are also held against the theory. */
  paper: boolean;
}

export async function createGrid(options: GridOptions, notify?: (message: string) => void): Promise<Grid> {
  const { policy = [OPTIONS.policy.default], ports, load, reconfig, seed } = options;
  const settings = omit(options, [...AXES, ...SETTING_NAMES]);
  const grid: Grid = {
    policy: canonicalLabels(policy, pick(options, SETTING_NAMES)),
    ports: ports ? ascending(ports) : [settings.trace === undefined ? DEFAULT_PORTS : null],
    load: load ? ascending(load) : [null],
    ...(reconfig && { reconfig: ascending(reconfig) }),
    seed: ascending(seed ?? [OPTIONS.seed.default]),
    // In one order, so that the order of the flags does not show in the results.
    settings: Object.fromEntries(Object.entries(settings).sort(([a], [b]) => (a < b ? -1 : 1))),
    files: {},
    paper: false,
  };
  checkSize(grid);
  const sources = await compileAll(grid.policy, grid.ports, settings.hdl, notify);
  if (sources) grid.sources = sources;
  const policyFiles = grid.policy.flatMap((label) => filesOfPolicy(grid, label));
  grid.files = await hashFiles([settings.trace, settings.hostMap, ...policyFiles]);
  return grid;
}

export function filesOfPolicy({ sources }: Grid, label: string): (string | undefined)[] {
  return sources?.[label] ?? [policyFileOf(label)];
}

/** What repeats a sweep. It comes from the grid, so that shards that were merged give the same. */
export function optionsOfGrid(grid: Grid): RepeatOptions {
  const axes = AXES.flatMap((axis) => (valuesOf(grid, axis)[0] === null ? [] : [[axis, grid[axis]]]));
  return repeatable(grid.paper ? 'sweep paper' : 'sweep', { ...grid.settings, ...Object.fromEntries(axes) });
}

export function valuesOf<A extends Axis>(grid: Grid, axis: A): NonNullable<Grid[A]> | null[] {
  return grid[axis] ?? [null];
}

function checkSize(grid: Grid): void {
  const runs = AXES.reduce((product, axis) => product * valuesOf(grid, axis).length, 1);
  if (runs <= MAX_RUNS) return;
  throw new InputError(
    `${formatNumber(runs)} runs pass the limit of ${formatNumber(MAX_RUNS)} for one sweep; shorten --seed, --load or --ports`,
  );
}

function ascending(values: number[]): number[] {
  return [...new Set(values)].sort((a, b) => a - b);
}
