import type { Completion, CompletionFigures, Spread } from '../measure/completions/figures.js';
import { formatMean, formatNumber } from '../support/format.js';
import { formatSeconds } from '../traffic/traces/wording.js';
import { completionsOf } from '../views/report/completion-tables.js';

type Row = [label: string, text: string];

/** Rows for a run's summary. */
export function completionRows(result: CompletionFigures): Row[] {
  return completionsOf(result).flatMap((completion): Row[] => {
    const fates: Row = [`${completion.of}s`, describeFates(completion)];
    if (completion.count === 0) return [fates];
    const { seconds, slowdown } = completion;
    const inSeconds: Row[] = seconds ? [['', describeSpread(seconds, formatSeconds)]] : [];
    return [
      fates,
      ['  took', describeSpread(completion, formatMean, ' slots')],
      ...inSeconds,
      ['  slowdown', describeSpread(slowdown, formatMean)],
    ];
  });
}

function describeFates({ count, unfinished, lost }: Completion): string {
  const cause = lost > 0 ? ` (${formatNumber(lost)} lost a cell)` : '';
  const leftOut = unfinished > 0 && count > 0 ? ', which the times leave out' : '';
  return `${formatNumber(count)} finished, ${formatNumber(unfinished)} unfinished${cause}${leftOut}`;
}

function describeSpread(spread: Spread, format: (value: number) => string, unit = ''): string {
  const [mean, median, p99, max] = [spread.mean, spread.median, spread.p99, spread.max].map((value) =>
    format(value ?? 0),
  );
  return `mean ${mean}${unit}, median ${median}, p99 ${p99}, max ${max}`;
}
