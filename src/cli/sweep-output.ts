import type { SweepHooks } from '../commands/sweep/execute.js';
import type { SweepFolder } from '../commands/sweep/folder.js';
import type { Grid } from '../commands/sweep/grid.js';
import type { SweepResults } from '../commands/sweep/results.js';
import { formatNumber } from '../support/format.js';
import { checkOutputs, checkWritable } from '../support/outputs.js';
import { sweepTables } from '../views/report/sweep-tables.js';
import { writeReport } from '../views/write-report.js';
import { printResult, table, warn } from './output.js';
import { Progress } from './progress.js';

interface OutputOptions {
  report?: string;
  json?: boolean;
}

/** All that a sweep shows: its progress and warnings, and then its tables and its page. */
export class SweepOutput implements SweepHooks {
  private readonly line = new Progress('runs');
  private readonly warned = new Set<string>();

  constructor(
    private readonly options: OutputOptions,
    private readonly folder: SweepFolder,
    grid: Grid,
  ) {
    if (options.report === undefined) return;
    checkWritable(options.report);
    checkOutputs([options.report], [...Object.keys(grid.files), ...folder.ownFiles]);
  }

  /** Many runs may have the same thing to say. */
  readonly warn = (message: string): void => {
    if (!this.warned.has(message)) warn(message);
    this.warned.add(message);
  };

  progress(done: number, total: number, underWay: number[]): void {
    const percent = Math.floor((100 * underWay.reduce((sum, share) => sum + share, 0)) / underWay.length);
    this.line.update(done, total, `; ${formatNumber(underWay.length)} under way at ${percent}%`);
  }

  endProgress(): void {
    this.line.clear();
  }

  async show(results: SweepResults, command: string): Promise<void> {
    for (const { message } of results.warnings) this.warn(message);
    printResult(results, this.options.json, () => describeSweep(results, this.folder));
    if (this.options.report !== undefined) await writeReport(this.options.report, results, command);
  }
}

function describeSweep(results: SweepResults, { resultFiles }: SweepFolder): string {
  const tables = sweepTables(results).map(({ title, rows, note }) => `${title}\n${table(rows)}\n${note}`);
  return [...tables, `Every run is in ${resultFiles.join(' and ')}`].join('\n\n');
}
