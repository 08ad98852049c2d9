import * as Plot from '@observablehq/plot';
import type { PartialResult } from '../../commands/result.js';
import type { DelayDistribution, DelayRange } from '../../measure/statistics/figures.js';
import { formatNumber } from '../../support/format.js';
import { type Chart, colorOf, countAxis, drawChart } from './chart.js';

const DELAY_AXIS = countAxis('delay, slots');

export function delayCharts({ delay }: PartialResult): Chart[] {
  if (!delay) return [];
  const total = delay.histogram.reduce((sum, { cells }) => sum + cells, 0);
  return [histogramChart(delay, total), tailChart(delay, total)];
}

function histogramChart({ histogram }: DelayDistribution, total: number): Chart {
  return drawChart({
    name: 'delay',
    title: 'Delay distribution',
    caption: `Of the ${formatNumber(total)} cells that left after the warm-up.`,
    half: true,
    plot: {
      height: 300,
      x: DELAY_AXIS,
      y: { label: 'share of cells', grid: true, nice: true, ticks: 6, tickFormat: '~%' },
      marks: [
        Plot.rectY(histogram, {
          x1: ({ from }: DelayRange) => Math.max(0, from - 0.5),
          x2: ({ to }: DelayRange) => to + 0.5,
          y: ({ cells }: DelayRange) => cells / total,
          fill: colorOf(0),
          insetRight: 0.5,
          title: ({ from, to, cells }: DelayRange) => `${from} to ${to} slots: ${formatNumber(cells)} cells`,
        }),
        Plot.ruleY([0]),
      ],
    },
  });
}

/** The rare long delays, which a histogram hides. */
function tailChart({ histogram, p50, p99, p999, max }: DelayDistribution, total: number): Chart {
  const points: [delay: number, share: number][] = [];
  let remaining = total;
  for (const { from, cells } of histogram) {
    points.push([from, remaining / total]);
    remaining -= cells;
  }
  const decades = Math.max(1, Math.ceil(-Math.log10(points[points.length - 1][1])));
  const figures = Object.entries({ Median: p50, p99, 'p99.9': p999, longest: max });
  return drawChart({
    name: 'delay-tail',
    title: 'Delay tail',
    caption: `${figures.map(([name, slots]) => `${name} ${formatNumber(slots)}`).join(', ')}.`,
    half: true,
    plot: {
      height: 300,
      x: DELAY_AXIS,
      y: {
        type: 'log',
        label: 'share that waited this long or more',
        domain: [10 ** -decades, 1],
        ticks: Array.from({ length: decades + 1 }, (_, decade) => 10 ** -decade),
        tickFormat: (share: number) => (share < 0.005 ? share.toExponential(0) : formatNumber(share, 2)),
        grid: true,
      },
      marks: [Plot.line(points, { stroke: colorOf(0), strokeWidth: 2 })],
    },
  });
}
