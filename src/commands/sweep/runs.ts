import { basename } from 'node:path';
import { choosePolicy } from '../../scheduling/policies/choice.js';
import { resolvePhases } from '../../scheduling/policies/phase-options.js';
import { DEFAULT_PORTS, defaultLoad } from '../../switch/ports.js';
import type { Options } from '../options/lookup.js';
import { digest } from './fingerprint.js';
import { filesOfPolicy, type Grid, type SharedSettings, valuesOf } from './grid.js';

/** One run of a sweep. */
export interface Run {
  /** Names the run's file. It ends in a digest of all that decides the result, so unlike runs never meet. */
  id: string;
  policy: string;
  ports?: number;
  load?: number;
  seed: number;
  settings: SharedSettings & Pick<Options, 'reconfig'>;
  /** Those of the grid's files that this run reads. */
  files: Grid['files'];
}

/** The `index`-th of `count` shares of a sweep, counted from 1. */
export interface Shard {
  index: number;
  count: number;
}

/** In the order of the results: by ports, then load, reconfiguration delay, policy and seed. */
export function runsOf(grid: Grid): Run[] {
  return grid.ports.flatMap((ports) =>
    grid.load.flatMap((load) =>
      valuesOf(grid, 'reconfig').flatMap((reconfig) =>
        grid.policy.flatMap((policy) =>
          grid.seed.map((seed) => runAt(grid, { policy, ports, load, reconfig, seed })),
        ),
      ),
    ),
  );
}

type Place = Pick<Run, 'policy' | 'seed'> & Record<'ports' | 'load' | 'reconfig', number | null>;

function runAt(grid: Grid, { policy, ports, load, reconfig, seed }: Place): Run {
  const settings = reconfig === null ? grid.settings : { ...grid.settings, reconfig };
  const read = [...filesOfPolicy(grid, policy), settings.trace, settings.hostMap];
  const files = Object.fromEntries(Object.entries(grid.files).filter(([path]) => read.includes(path)));
  const name = basename(policy).replace(/\W+/g, '-').slice(0, 60);
  const id = [name, ports && `n${ports}`, load && `load${load}`, `seed${seed}`]
    .filter(Boolean)
    .concat(digest([policy, ports, load, seed, settings, files]))
    .join('_');
  return { id, policy, ports: ports ?? undefined, load: load ?? undefined, seed, settings, files };
}

/**
 * Deals the runs out like cards. They are first sorted so that neighbours cost about the same, which makes
 * the shares even, and so that the largest come first, which keeps every core busy until near the end.
 */
export function dealRuns(grid: Grid, shards: number): Run[][] {
  const sorted = runsOf(grid)
    .reverse()
    .sort(
      (a, b) =>
        (b.ports ?? 0) - (a.ports ?? 0) || grid.policy.indexOf(a.policy) - grid.policy.indexOf(b.policy),
    );
  const hands = Array.from({ length: shards }, (): Run[] => []);
  for (const [place, run] of sorted.entries()) hands[place % shards].push(run);
  return hands;
}

/** What to hand to `simulate`. */
export function optionsOf({ policy, ports, load, seed, settings }: Run): Options {
  const { periods, hdl, ...shared } = settings;
  const choice = choosePolicy({ policy });
  const options = { ...shared, policy, ports, load, seed, ...(choice.design && hdl && { hdl }) };
  if (!choice.entry.settings.includes('phases') || shared.trace !== undefined) return options;
  const size = ports ?? DEFAULT_PORTS;
  const { b } = resolvePhases(size, load ?? defaultLoad(size), choice.settings).phases;
  return periods ? { ...options, slots: periods * b, warmup: Math.ceil(periods / 4) * b } : options;
}

export function describeRun({ policy, ports, load, seed, settings: { reconfig } }: Run): string {
  const dark = reconfig === undefined ? '' : ` with --reconfig ${reconfig}`;
  return `${policy}${ports ? ` on ${ports} ports` : ''}${load ? ` at load ${load}` : ''}${dark}, seed ${seed}`;
}
