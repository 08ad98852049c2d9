import { existsSync } from 'node:fs';
import type { Options } from '../commands/options/lookup.js';
import type { PartialResult } from '../commands/result.js';
import { RunError } from '../support/errors.js';
import { describeKept, STANDARD_OUTPUT } from '../support/output-file.js';
import { writeReport } from '../views/write-report.js';
import { commandLine } from './command-line.js';
import { notify, printResult, warn } from './output.js';

interface Shown {
  /** What `--json` prints. */
  result: { failure?: string };
  /** The run that `--report` draws. */
  run: PartialResult;
  /** The text for people, if there is anything to say. */
  summary?: string;
}

/** Prints a result, saves its report, and then throws if it is a failure. */
export async function showRun(
  { result, run, summary }: Shown,
  outputs: Options,
  json?: boolean,
): Promise<void> {
  if (Object.values(outputs).includes(STANDARD_OUTPUT)) notify(summary ?? '');
  else if (json || summary) printResult(result, json, () => summary ?? '');

  const { report } = outputs;
  const neverBegan = run.failure !== undefined && run.slots === 0;
  if (report !== undefined && neverBegan && existsSync(report)) warn(describeKept(report));
  else if (report !== undefined) await writeReport(report, run, commandLine());
  if (result.failure !== undefined) throw new RunError(result.failure);
}
