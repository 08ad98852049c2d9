import type { SweepResults } from '../../commands/sweep/results.js';
import type { TimingResult } from '../../commands/timing/timing.js';
import { runPage } from './run-page.js';
import type { ReportedRun } from './run-wording.js';
import { sweepPage } from './sweep-page.js';

export type Reportable = ReportedRun | TimingResult | SweepResults;

export function pageOf(result: Reportable, command: string): string {
  if ('grid' in result) return sweepPage(result, command);
  if (!('run' in result)) return runPage(result, command);
  // The search may fail a rate that its one run held.
  const { run, failure = run.failure } = result;
  return runPage({ ...run, ...result, failure }, command);
}
