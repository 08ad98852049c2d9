import type { SweepResults } from '../../commands/sweep/results.js';
import { formatNumber } from '../../support/format.js';
import { chartBlock, page, tableBlock, warningBlock } from './page.js';
import { paperCharts } from './paper-charts.js';
import { sweepCharts } from './sweep-charts.js';
import { contendersOf, sweepTables } from './sweep-tables.js';

export function sweepPage(results: SweepResults, command: string): string {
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
