import type { Command } from 'commander';
import { check } from '../commands/check/check.js';
import { InputError } from '../support/errors.js';
import { STANDARD_OUTPUT } from '../support/output-file.js';
import { describeCheck } from './check-summary.js';
import { addCommand } from './command.js';
import { notify, printResult } from './output.js';
import { withTerminalHooks } from './progress.js';

const EXAMPLES = `
Examples:
  xbarctl check examples/islip.v --clock 200MHz --slot-rate 50M
  xbarctl check examples/islip.v --against islip:iterations=1
  xbarctl check examples/oldest-cell-first.ts`;

export function addCheckCommand(program: Command): void {
  addCommand(program, 'check', {
    description: 'try a scheduler of your own, in Verilog or TypeScript, and pass or fail it',
    examples: EXAMPLES,
    asArgument: 'policy',
    async action(options, [file]) {
      const policy = file ?? options.policy;
      if (policy === undefined) throw new InputError('name the scheduler, as in: xbarctl check arbiter.v');
      const result = await withTerminalHooks((hooks) => check({ ...options, policy }, hooks));
      if (options.vcd === STANDARD_OUTPUT) notify(describeCheck(result));
      else printResult(result, options.json, describeCheck);
      if (!result.passed) process.exitCode = 1;
    },
  }).argument('[file]', 'a .v, .sv, .ts or .js file; settings follow as in arbiter.v:ITERATIONS=2');
}
