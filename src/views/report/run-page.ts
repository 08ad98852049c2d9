import { completionTables } from './completion-tables.js';
import { delayCharts } from './delay-charts.js';
import { deviceCharts } from './device-charts.js';
import { voqHeatMaps } from './heat-maps.js';
import type { Markup } from './html.js';
import { alertBlock, chartBlock, headlinesBlock, page, tableBlock, warningBlock } from './page.js';
import { queueCharts } from './queue-charts.js';
import { runHeadlines } from './run-headlines.js';
import { describeBatches, describeSetup, phaseRows, type ReportedRun } from './run-wording.js';

const UNSTABLE = 'Unstable: the queue was still growing at the end, so this run has no steady means.';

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
  ]);
}

function phaseTable(run: ReportedRun): Markup[] {
  if (!run.phaseService?.length) return [];
  return [tableBlock('Phases', phaseRows(run.phaseService), `Batches: ${describeBatches(run).join('; ')}.`)];
}
