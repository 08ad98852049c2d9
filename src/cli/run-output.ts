import type { PartialResult } from '../commands/result.js';
import { InputError, RunError } from '../support/errors.js';
import { flagOf } from '../support/format.js';
import { STANDARD_OUTPUT } from '../support/output-file.js';
import { notify, printResult } from './output.js';
import { prepareRunReport, type RunFiles, WRITTEN_FILES } from './report-option.js';

export interface RunOutputOptions extends RunFiles {
  json?: boolean;
}

/**
 * Call this before a run, and what it returns after: that prints the result, saves the report, and then
 * throws if the run failed. `describe` may find nothing to say.
 */
export function prepareRunOutput<Result extends PartialResult>(
  options: RunOutputOptions,
  describe: (result: Result) => string | undefined,
): (result: Result) => Promise<void> {
  const piped = ([...WRITTEN_FILES, 'report'] as const).filter((name) => options[name] === STANDARD_OUTPUT);
  const writers = [...piped, ...(options.json ? ['json'] : [])].map(flagOf);
  if (writers.length > 1) {
    throw new InputError(
      `${writers.join(' and ')} would both write standard output; give one of them a file`,
    );
  }
  const saveReport = prepareRunReport(options);
  return async (result) => {
    const summary = describe(result);
    if (piped.length > 0) notify(summary ?? '');
    else if (options.json || summary) printResult(result, options.json, () => summary ?? '');
    await saveReport(result);
    if (result.failure !== undefined) throw new RunError(result.failure);
  };
}
