import type { PartialResult } from '../commands/result.js';
import type { SweepResults } from '../commands/sweep/results.js';
import type { TimingResult } from '../commands/timing/timing.js';
import { writeWhole } from '../support/output-file.js';

/** Writes the page of `--report` for the result of `simulate`, `run`, `timing` or `sweep`. `note` stands under its title. */
export async function writeReport(
  path: string,
  result: PartialResult | TimingResult | SweepResults,
  note = '',
): Promise<void> {
  // The chart library takes longer to load than a short run does to finish.
  const { pageOf } = await import('./report/result-pages.js');
  writeWhole(path, pageOf(result, note));
}
