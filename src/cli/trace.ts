import type { Command } from 'commander';
import { checkOptions } from '../commands/options/check.js';
import { repeatable } from '../commands/options/repeat.js';
import { STANDARD_OUTPUT } from '../support/output-file.js';
import { omit } from '../support/pick.js';
import { type Warned, withWarnings } from '../support/warnings.js';
import { type ConvertOptions, convertTrace } from '../traffic/traces/convert.js';
import { describeTrace, type TraceHooks } from '../traffic/traces/index.js';
import { addCommand } from './command.js';
import { notify, printResult, warn } from './output.js';
import { Progress } from './progress.js';
import { describeConversion, describeInfo } from './trace-text.js';

const INFO_EXAMPLES = `
Examples:
  xbarctl trace info fixtures/racks.pcap
  xbarctl trace info fixtures/racks.pcap --host-map fixtures/racks-hosts.csv --line-rate 1G`;

const CONVERT_EXAMPLES = `
Examples:
  xbarctl trace convert fixtures/racks.pcap --load 0.7 --out cells.csv
  xbarctl trace convert fixtures/flow-sizes.txt --slots 10k --out cells.csv`;

const ARGUMENT = ['<trace>', 'a path, an http(s) URL, or - for standard input'] as const;

export function addTraceCommand(program: Command): void {
  const trace = program
    .command('trace')
    .description('describe a trace, or write it as a slot trace')
    .addHelpText('after', INFO_EXAMPLES);

  addCommand(trace, 'trace info', {
    description: "show a trace's counts, each port's load, and a command that replays it",
    examples: INFO_EXAMPLES,
    asArgument: 'trace',
    async action(given, [file]) {
      const { options } = checkOptions('trace info', { ...given, trace: file });
      const reading = omit(options, ['json']);
      const info = await withProgress((hooks) => describeTrace(reading, hooks));
      const result = { ...info, options: repeatable('trace info', options) };
      printResult(result, options.json, () => describeInfo(info, reading));
    },
  }).argument(...ARGUMENT);

  addCommand(trace, 'trace convert', {
    description: 'write the cells of a trace as a slot trace, one "slot,input,output" a row',
    examples: CONVERT_EXAMPLES,
    asArgument: 'trace',
    async action(given, [file]) {
      const { options } = checkOptions('trace convert', { ...given, trace: file });
      const conversion = await withProgress((hooks) => convertTrace(options as ConvertOptions, hooks));
      const result = { ...conversion, options: repeatable('trace convert', options) };
      if (options.out === STANDARD_OUTPUT) notify(describeConversion(conversion));
      else printResult(result, options.json, describeConversion);
    },
  }).argument(...ARGUMENT);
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
