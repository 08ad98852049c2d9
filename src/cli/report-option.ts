import { existsSync, rmSync, writeFileSync } from 'node:fs';
import type { Command } from 'commander';
import { policyFileOf } from '../scheduling/policies/variant.js';
import { fileError } from '../support/errors.js';
import { STANDARD_OUTPUT } from '../support/output-file.js';
import { checkOutputs } from '../support/outputs.js';
import type { Reportable } from '../views/report/result-pages.js';
import { writeReport } from '../views/write-report.js';
import { commandLine } from './command-line.js';

const READ_FILES = ['trace', 'hostMap', 'policy', 'driver'] as const;
export const WRITTEN_FILES = [
  'arrivals',
  'departures',
  'completions',
  'schedule',
  'record',
  'vcd',
  'capture',
] as const;

export interface ReportOption {
  report?: string;
}

/** The flags of a run that name files. */
export type RunFiles = ReportOption &
  Partial<Record<(typeof READ_FILES | typeof WRITTEN_FILES)[number], unknown>>;

export function addReportOption(command: Command): Command {
  return command.option('--report <file.html>', 'draw the result on one page that works offline');
}

export function prepareRunReport(options: RunFiles): (result: Reportable) => Promise<void> {
  const files = [...READ_FILES, ...WRITTEN_FILES].map((name) => options[name]);
  const policyFile = typeof options.policy === 'string' ? policyFileOf(options.policy) : undefined;
  return prepareReport(options.report, [policyFile, ...files.filter((path) => typeof path === 'string')]);
}

/**
 * Call this before the work, to refuse a path that cannot be written, and what it returns after.
 * An old page stays until it is replaced. Without a path neither does anything.
 */
export function prepareReport(
  path: string | undefined,
  otherFiles: (string | undefined)[],
): (result: Reportable, command?: string) => Promise<void> {
  if (path !== undefined && path !== STANDARD_OUTPUT) checkWritable(path, otherFiles);
  return async (result, command = commandLine()) => {
    if (path !== undefined) await writeReport(path, result, command);
  };
}

function checkWritable(path: string, otherFiles: (string | undefined)[]): void {
  const isNew = !existsSync(path);
  try {
    writeFileSync(path, '', { flag: 'a' });
  } catch (error) {
    throw fileError('write', path, error);
  }
  try {
    checkOutputs([path], otherFiles);
  } finally {
    if (isNew) rmSync(path);
  }
}
