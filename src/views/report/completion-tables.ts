import type { Completion, CompletionFigures, CompletionTimes } from '../../measure/completions/figures.js';
import { formatMean, formatNumber } from '../../support/format.js';
import { formatBytes, formatSeconds } from '../../traffic/traces/wording.js';
import type { Table } from './sweep-tables.js';

export function completionsOf({ completion, coflowCompletion }: CompletionFigures): Completion[] {
  return [completion, coflowCompletion].filter((figures) => figures !== null);
}

/** A table by size for each kind of transfer, with a last row for all sizes. */
export function completionTables(result: CompletionFigures): Table[] {
  return completionsOf(result).map((completion) => ({
    title: `Completion times of ${completion.of}s`,
    rows: [
      [`${completion.of}s up to`, 'finished', 'unfinished', 'mean', 'median', 'p99', 'slowdown', 'its p99'],
      ...completion.bySize.map((size) => [formatBytes(size.upToBytes), ...columnsOf(size)]),
      ['any size', ...columnsOf(completion)],
    ],
    note:
      `From reaching the input until the last cell has left${completion.seconds ? '' : ', in slots'}. ` +
      'Slowdown is that time over the time alone in the switch.',
  }));
}

function columnsOf(times: CompletionTimes): string[] {
  const { count, unfinished, slowdown, seconds } = times;
  const { mean, median, p99 } = seconds ?? times;
  const shown = (values: (number | null)[], format: (value: number) => string): string[] =>
    values.map((value) => (value === null ? '-' : format(value)));
  return [
    ...shown([count, unfinished], formatNumber),
    ...shown([mean, median, p99], seconds ? formatSeconds : formatMean),
    ...shown([slowdown.mean, slowdown.p99], formatMean),
  ];
}
