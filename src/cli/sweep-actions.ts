import { commonManifest, SweepFolder } from '../commands/sweep/folder.js';
import { createGrid, type Grid, type GridOptions } from '../commands/sweep/grid.js';
import { createPaperGrid } from '../commands/sweep/paper.js';
import { gather } from '../commands/sweep/results.js';
import type { Shard } from '../commands/sweep/runs.js';
import { Sweep, type WorkOptions } from '../commands/sweep/sweep.js';
import { InputError } from '../support/errors.js';
import { commandLine } from './command-line.js';
import { printResult, warn } from './output.js';
import { type OutputOptions, SweepOutput } from './sweep-output.js';

interface MergeOptions extends OutputOptions {
  out?: string;
}

interface SweepOptions extends GridOptions, WorkOptions, OutputOptions {
  shard?: Shard;
}

export function sweepPaper(options: SweepOptions): Promise<void> {
  return sweep(options, createPaperGrid);
}

export async function sweep(
  options: SweepOptions,
  makeGrid: (options: GridOptions) => Promise<Grid> = createGrid,
): Promise<void> {
  const { out, json, report, jobs, shard, ...gridOptions } = options;
  if (shard && report) {
    throw new InputError('a shard has only part of the results; give --report to "sweep merge"');
  }
  const grid = await makeGrid(gridOptions);
  const command = commandLine(withoutShard(process.argv.slice(2)));
  const opened = await Sweep.open(grid, command, { out, jobs }, shard);
  const { folder } = opened;
  const output = new SweepOutput(options, folder, grid);
  const runs = await opened.run(output).finally(() => output.endProgress());

  if (shard) {
    const merge = commandLine(['sweep', 'merge', folder.path]);
    const text = `Shard ${shard.index}/${shard.count} is saved. When all have ended, join them: ${merge}`;
    printResult({ shard, runs, out: folder.path }, json, () => text);
  } else {
    await output.show(opened.gather(warn), commandLine());
  }
}

export async function mergeShards(paths: string[], options: MergeOptions): Promise<void> {
  const sources = paths.map((path) => new SweepFolder(path));
  const target = new SweepFolder(options.out || paths[0]);
  const manifest = commonManifest(sources);
  const results = gather(manifest, sources, target, warn);
  const output = new SweepOutput(options, target, manifest.grid);
  await output.show(results, `${manifest.command}\n${commandLine()}`);
}

function withoutShard(args: string[]): string[] {
  return args.filter((arg, index) => !/^--shard(=|$)/.test(arg) && args[index - 1] !== '--shard');
}
