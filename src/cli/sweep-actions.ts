import { dirname, resolve } from 'node:path';
import { checkOptions } from '../commands/options/check.js';
import type { OptionsOf } from '../commands/options/lookup.js';
import { commonManifest, SweepFolder } from '../commands/sweep/folder.js';
import { createGrid } from '../commands/sweep/grid.js';
import { createPaperGrid } from '../commands/sweep/paper.js';
import { gather } from '../commands/sweep/results.js';
import { Sweep } from '../commands/sweep/sweep.js';
import { checkWritable } from '../support/outputs.js';
import { commandLine } from './command-line.js';
import { notify, printResult, warn } from './output.js';
import { SweepOutput } from './sweep-output.js';

export async function sweep(name: 'sweep' | 'sweep paper', given: object): Promise<void> {
  const { options } = checkOptions(name as 'sweep', given);
  const { out, json, report, config, jobs, shard, ...gridOptions } = options;
  const grid = await (name === 'sweep' ? createGrid(gridOptions, notify) : createPaperGrid(gridOptions));
  // Unless it goes into the folder that is about to be made.
  if (report !== undefined && resolve(dirname(report)) !== resolve(out || '.')) checkWritable(report);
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

export async function mergeShards(paths: string[], options: OptionsOf<'sweep merge'>): Promise<void> {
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
