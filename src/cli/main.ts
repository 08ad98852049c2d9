#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { fileError, InputError, RunError } from '../support/errors.js';
import { VERSION } from '../support/package.js';
import { arrangeHelp, asksForAllHelp } from './help.js';
import { notify } from './output.js';

const COMMANDS = {
  plan: async () => (await import('./plan.js')).addPlanCommand,
  simulate: async () => (await import('./simulate.js')).addSimulateCommand,
  run: async () => (await import('./run.js')).addRunCommand,
  emulate: async () => (await import('./emulate.js')).addEmulateCommand,
  probe: async () => (await import('./probe.js')).addProbeCommand,
  timing: async () => (await import('./timing.js')).addTimingCommand,
  verify: async () => (await import('./verify.js')).addVerifyCommand,
  check: async () => (await import('./check.js')).addCheckCommand,
  sweep: async () => (await import('./sweep.js')).addSweepCommand,
  trace: async () => (await import('./trace.js')).addTraceCommand,
  bitstream: async () => (await import('./bitstream.js')).addBitstreamCommand,
};

const EXAMPLES = `
Examples:
  xbarctl run
  xbarctl run --help`;

const program = new Command('xbarctl')
  .description('Hardware-in-the-loop controller for input-queued crossbar switches')
  .version(VERSION)
  .addHelpText('after', EXAMPLES)
  .enablePositionalOptions()
  .configureOutput({ outputError: (text, write) => write(`${text.trim().replaceAll('\n', ' ')}\n`) })
  .exitOverride();

// Loading every command would double the time of a short run.
const named = Object.entries(COMMANDS).filter(([name]) => name === process.argv[2]);
for (const [, load] of named.length > 0 ? named : Object.entries(COMMANDS)) (await load())(program);
arrangeHelp(program, asksForAllHelp(process.argv));

// A reader such as `head` may leave early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') process.exit();
  notify(`error: ${fileError('write', 'standard output', error).message}`);
  process.exit(1);
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else if (error instanceof InputError || error instanceof RunError) {
    notify(`error: ${error.message}`);
    process.exitCode = error instanceof InputError ? 2 : 1;
  } else {
    throw error;
  }
}
