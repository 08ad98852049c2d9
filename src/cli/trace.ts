import type { Command } from 'commander';
import { InputError } from '../support/errors.js';
import { STANDARD_OUTPUT } from '../support/output-file.js';
import { pick } from '../support/pick.js';
import { type Warned, withWarnings } from '../support/warnings.js';
import { type ConvertOptions, convertTrace } from '../traffic/traces/convert.js';
import { describeTrace, type TraceHooks, type TraceOptions } from '../traffic/traces/index.js';
import { TRACE_OPTIONS } from '../traffic/traces/options.js';
import { notify, printResult, warn } from './output.js';
import { Progress } from './progress.js';
import { addReadingOptions } from './trace-options.js';
import { describeConversion, describeInfo } from './trace-text.js';
import { parseNumber } from './values.js';

const INFO_EXAMPLES = `
Examples:
  xbarctl trace info fixtures/racks.pcap
  xbarctl trace info fixtures/racks.pcap --host-map fixtures/racks-hosts.csv --line-rate 1G`;

const CONVERT_EXAMPLES = `
Examples:
  xbarctl trace convert fixtures/racks.pcap --load 0.7 --out cells.csv
  xbarctl trace convert fixtures/flow-sizes.txt --slots 10k --out cells.csv`;

interface Flags {
  json?: boolean;
}

export function addTraceCommand(program: Command): void {
  const trace = program
    .command('trace')
    .description('describe a trace, or write it as a slot trace')
    .addHelpText('after', INFO_EXAMPLES);

  subcommand(trace, 'info')
    .description("show a trace's counts, each port's load, and a command that replays it")
    .addHelpText('after', INFO_EXAMPLES)
    .action(async (file: string, flags: TraceOptions & Flags) => {
      const options = { ...pick(flags, TRACE_OPTIONS), trace: file };
      const info = await withProgress((hooks) => describeTrace(options, hooks));
      printResult(info, flags.json, () => describeInfo(info, options));
    });

  subcommand(trace, 'convert')
    .description('write the cells of a trace as a slot trace, one "slot,input,output" a row')
    .requiredOption('--out <file>', 'the slot trace to write, or - for standard output')
    .option('--slots <count>', 'stop after this many slots; a CDF or a single matrix needs it', parseNumber)
    .option('--seed <number>', 'seed for a CDF or a matrix (default: 1)', parseNumber)
    .addHelpText('after', CONVERT_EXAMPLES)
    .action(async (file: string, flags: ConvertOptions & Flags) => {
      const piped = flags.out === STANDARD_OUTPUT;
      if (piped && flags.json)
        throw new InputError('--out and --json would both write standard output; give --out a file');
      const conversion = await withProgress((hooks) => convertTrace({ ...flags, trace: file }, hooks));
      if (piped) notify(describeConversion(conversion));
      else printResult(conversion, flags.json, describeConversion);
    });
}

function subcommand(trace: Command, name: string): Command {
  const command = trace
    .command(name)
    .argument('<trace>', 'a path, an http(s) URL, or - for standard input')
    .option('--ports <count>', 'ports of the switch (default: as the file says, or else 8)', parseNumber)
    .option(
      '--load <fraction>',
      'scale time so that the busiest port carries this (default: 1-1/ports)',
      parseNumber,
    )
    .option('--json', 'print the result as JSON');
  return addReadingOptions(command);
}

async function withProgress<T extends object>(
  work: (hooks: TraceHooks & { slotProgress: Progress['update'] }) => Promise<T>,
): Promise<T & Warned> {
  const bytes = new Progress('bytes');
  const slots = new Progress('slots');
  try {
    return await withWarnings({ warn, progress: bytes.update, slotProgress: slots.update }, work);
  } finally {
    bytes.clear();
    slots.clear();
  }
}
