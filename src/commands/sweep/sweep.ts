import { availableParallelism } from 'node:os';
import { execute, type SweepHooks } from './execute.js';
import { digest } from './fingerprint.js';
import { SweepFolder } from './folder.js';
import type { Grid } from './grid.js';
import type { Manifest } from './manifest.js';
import { PAPER_POLICIES } from './paper.js';
import { preflight } from './preflight.js';
import { gather, type SweepResults } from './results.js';
import { dealRuns, type Shard } from './runs.js';

export interface WorkOptions {
  /** The folder in which runs are saved, and from which they are resumed. Defaults to one named after the settings. */
  out?: string;
  /** Runs at a time. Defaults to one for each core. */
  jobs?: number;
}

/** A sweep, or one shard of it, that has been checked and has its folder. */
export class Sweep {
  private constructor(
    readonly folder: SweepFolder,
    private readonly manifest: Manifest,
    private readonly jobs: number,
    private readonly shard: Shard,
  ) {}

  static async open(
    grid: Grid,
    command: string,
    { out, jobs = availableParallelism() }: WorkOptions,
    shard: Shard = { index: 1, count: 1 },
  ): Promise<Sweep> {
    await preflight(grid);
    const folder = new SweepFolder(out || defaultFolder(grid));
    const manifest = { command, shards: shard.count, grid };
    folder.claim(manifest);
    return new Sweep(folder, manifest, jobs, shard);
  }

  /** Does the shard's runs that are not yet saved, and returns how many it has in all. */
  async run(hooks: SweepHooks): Promise<number> {
    const runs = dealRuns(this.manifest.grid, this.shard.count)[this.shard.index - 1];
    await execute(runs, this.folder, this.jobs, hooks);
    return runs.length;
  }

  gather(warn: SweepHooks['warn']): SweepResults {
    return gather(this.manifest, [this.folder], this.folder, warn);
  }
}

/** A stored paper sweep may lack the bounded policy, and must still be found. */
function defaultFolder(grid: Grid): string {
  const policy = grid.policy.filter((label) => !grid.paper || label !== PAPER_POLICIES.bounded);
  return `sweep-${digest({ ...grid, policy })}`;
}
