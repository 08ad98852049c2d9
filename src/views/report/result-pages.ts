import type { SweepResults } from '../../commands/sweep/results.js';
import type { TimingResult } from '../../commands/timing/timing.js';
import { formatNumber } from '../../support/format.js';
import { completionTables } from './completion-tables.js';
import { delayCharts } from './delay-charts.js';
import { deviceCharts } from './device-charts.js';
import { voqHeatMaps } from './heat-maps.js';
import type { Markup } from './html.js';
import { alertBlock, chartBlock, headlinesBlock, page, tableBlock, warningBlock } from './page.js';
import { paperCharts } from './paper-charts.js';
import { queueCharts } from './queue-charts.js';
import { runHeadlines } from './run-headlines.js';
import { describeBatches, describeSetup, gapRows, phaseRows, type ReportedRun } from './run-wording.js';
import { sweepCharts } from './sweep-charts.js';
import { contendersOf, sweepTables } from './sweep-tables.js';

const UNSTABLE = 'Unstable: the queue was still growing at the end, so this run has no steady means.';

export type Reportable = ReportedRun | TimingResult | SweepResults;

export function pageOf(result: Reportable, command: string): string {
  if ('grid' in result) return sweepPage(result, command);
  if (!('run' in result)) return runPage(result, command);
  // The search may fail a rate that its one run held.
  const { run, failure = run.failure } = result;
  return runPage({ ...run, ...result, failure }, command);
}

export function runPage(run: ReportedRun, command: string): string {
  const { failure, unstable, device, deviceSeries } = run;
  const alerts = [...(failure ? [`The run failed: ${failure}`] : []), ...(unstable ? [UNSTABLE] : [])];
  const underruns = device?.underrunsAt.map(({ slot }) => slot) ?? [];
  const charts = [
    ...queueCharts(run, underruns),
    ...(device && deviceSeries ? deviceCharts(deviceSeries, device.fifoWords, underruns) : []),
    ...delayCharts(run),
    ...voqHeatMaps(run),
  ];
  return page(describeSetup(run), command, [
    ...alerts.map(alertBlock),
    ...run.warnings.map(warningBlock),
    headlinesBlock(runHeadlines(run)),
    ...charts.map(chartBlock),
    ...completionTables(run).map(({ title, rows, note }) => tableBlock(title, rows, note)),
    ...phaseTable(run),
    ...gapTable(run),
  ]);
}

function phaseTable(run: ReportedRun): Markup[] {
  if (!run.phaseService?.length) return [];
  return [tableBlock('Phases', phaseRows(run.phaseService), `Batches: ${describeBatches(run).join('; ')}.`)];
}

function gapTable({ reconnects = [] }: ReportedRun): Markup[] {
  if (reconnects.length === 0) return [];
  return [
    tableBlock(
      'Gaps',
      gapRows(reconnects),
      'A device that restarted had forgotten the run, and what it held.',
    ),
  ];
}

function sweepPage(results: SweepResults, command: string): string {
  const { paper, warnings } = results;
  return page(titleOf(results), command, [
    ...warnings.map(({ message, runs, firstRun }) =>
      warningBlock(`${firstRun}${runs > 1 ? `, and ${formatNumber(runs - 1)} more` : ''}: ${message}`),
    ),
    ...(paper ? paperCharts(paper, contendersOf(results)) : sweepCharts(results)).map(chartBlock),
    ...sweepTables(results).map(({ title, rows, note }) => tableBlock(title, rows, note)),
  ]);
}

function titleOf({ paper, grid, runs }: SweepResults): string {
  if (paper) return 'Shah, Tsitsiklis and Zhong’s queue-size scaling, measured';
  const { policy, settings } = grid;
  const subject = policy.length === 1 ? policy[0] : `${formatNumber(policy.length)} policies`;
  return `${subject} on ${settings.trace ?? `${runs[0].traffic} traffic`}`;
}
