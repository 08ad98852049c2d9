import { Command } from 'commander';
import { AXES, PER_RUN_FILES } from '../commands/sweep/grid.js';
import { POLICY_NAMES } from '../scheduling/policies/catalog.js';
import { addReportOption } from './report-option.js';
import { addRunOptions } from './run-options.js';
import { parseNumberList, parsePolicyList, parseShard } from './sweep-values.js';
import { parseNumber } from './values.js';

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

/** A sweep takes every flag of a run, except those that it makes lists of and the logs of single cells. */
const NOT_SHARED: string[] = [...AXES, ...PER_RUN_FILES, 'json'];

const actions = () => import('./sweep-actions.js');

export function addSweepCommand(program: Command): void {
  const sweep = program
    .command('sweep')
    .description('simulate ports × loads × policies × seeds on all cores')
    .option('--policy <list>', `${POLICY_NAMES.join(', ')}, or files (default: stz)`, parsePolicyList)
    .option('--ports <list>', 'switch sizes (default: 8)', parseNumberList)
    .option('--load <list>', 'cells a slot at each port (default: 1 - 1/ports)', parseNumberList)
    .option('--reconfig <list>', 'dark slots at each change of the matching', parseNumberList)
    .option('--seed <list>', 'each seed gives every policy the same arrivals (default: 1)', parseNumberList);
  for (const option of addRunOptions(new Command()).options) {
    if (!NOT_SHARED.includes(option.name())) sweep.addOption(option);
  }
  sweep.option(
    '--periods <count>',
    'run stz and batch for this many periods, in place of --slots',
    parseNumber,
  );
  addWorkOptions(sweep)
    .addHelpText('after', SWEEP_HELP)
    .action(async (options) => (await actions()).sweep(options));

  const paper = sweep
    .command('paper')
    .description("measure the paper's claims: stz, standard batching and MaxWeight at load 1 - 1/n")
    .option('--ports <list>', 'switch sizes (default: 8,12,16,24,32,48,64)', parseNumberList)
    .option('--seed <list>', 'seeds (default: 1)', parseNumberList)
    .option('--periods <count>', 'length of the runs of stz and batch (default: 8)', parseNumber)
    .option(
      '--slots <count>',
      'length of the runs of MaxWeight, plain and bounded (default: 400k)',
      parseNumber,
    );
  addWorkOptions(paper)
    .addHelpText('after', PAPER_HELP)
    .action(async (options) => (await actions()).sweepPaper(options));

  const merge = sweep
    .command('merge')
    .description('join the shards of a sweep, or name those that are missing')
    .argument('<folder...>', 'the --out of the shards: one that they share, or one for each')
    .option('--out <folder>', 'where to put the whole sweep (default: the first folder)');
  addOutputOptions(merge)
    .addHelpText('after', MERGE_HELP)
    .action(async (folders, options) => (await actions()).mergeShards(folders, options));

  // Commander would drop these in silence.
  sweep.hook('preSubcommand', (_, subcommand) => {
    if (Object.keys(sweep.opts()).length > 0)
      sweep.error(`error: put the options after "${subcommand.name()}"`);
  });
}

function addWorkOptions(command: Command): Command {
  command
    .option('--out <folder>', 'where results are saved and resumed from (default: named after the settings)')
    .option('--jobs <count>', 'runs at a time (default: one for each core)', parseNumber)
    .option('--shard <K/N>', 'do only the K-th of N shares, for "sweep merge" to join', parseShard);
  return addOutputOptions(command);
}

function addOutputOptions(command: Command): Command {
  return addReportOption(command).option('--json', 'print the result as JSON');
}
