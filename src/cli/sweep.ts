import type { Command } from 'commander';
import { addCommand } from './command.js';

const SWEEP_HELP = `
A list is 8,16,32 or 1..5 or 0.5..0.9:0.1. A policy may carry its own settings,
as in stz:fill, stz:constants=proof or islip:iterations=1.

Examples:
  xbarctl sweep --ports 16 --load 0.5..0.9:0.1 --policy stz:fill,islip,maxweight --report delay.html
  xbarctl sweep --ports 8,16,32 --policy stz,islip --seed 1..4 --out scaling --shard 1/2`;

const PAPER_HELP = `
Example:
  xbarctl sweep paper --out paper --report paper.html`;

const MERGE_HELP = `
Examples:
  xbarctl sweep merge scaling --report scaling.html
  xbarctl sweep merge node-1 node-2 --out scaling`;

const actions = () => import('./sweep-actions.js');

export function addSweepCommand(program: Command): void {
  const sweep = addCommand(program, 'sweep', {
    description: 'simulate ports × loads × policies × seeds on all cores',
    examples: SWEEP_HELP,
    action: async (options) => (await actions()).sweep('sweep', options),
  });
  addCommand(sweep, 'sweep paper', {
    description: "measure the paper's claims: stz, standard batching and MaxWeight at load 1 - 1/n",
    examples: PAPER_HELP,
    action: async (options) => (await actions()).sweep('sweep paper', options),
  });
  addCommand(sweep, 'sweep merge', {
    description: 'join the shards of a sweep, or name those that are missing',
    examples: MERGE_HELP,
    action: async (options, folders) => (await actions()).mergeShards(folders, options),
  }).argument('<folder...>', 'the --out of the shards: one that they share, or one for each');

  // Commander would drop these in silence.
  sweep.hook('preSubcommand', (_, subcommand) => {
    if (Object.keys(sweep.opts()).length > 0)
      sweep.error(`error: put the options after "${subcommand.name()}"`);
  });
}
