import * as Plot from '@observablehq/plot';
import { formatMean, formatNumber } from '../../support/format.js';
import { AXIS_LABEL, type Chart, countAxis, DASHES, drawChart } from './chart.js';
import type { LegendEntry } from './legend.js';

export interface Sample {
  x: number;
  /** Null for an unstable run. */
  y: number | null;
  margin?: number | null;
}

export interface Line {
  label: string;
  color: string;
  /** A formula, drawn dashed and without dots. */
  theory?: boolean;
  samples: Sample[];
}

interface LineChartSetup extends Pick<Chart, 'name' | 'caption'> {
  title: string;
  lines: Line[];
  x: Plot.ScaleOptions;
  y: Plot.ScaleOptions;
  height?: number;
}

/** Markers are hollow and of unlike shapes and sizes, and lines have unlike dashes, so that no series hides another. */
const SYMBOLS: Plot.SymbolName[] = ['circle', 'square', 'triangle', 'diamond', 'star', 'wye', 'plus'];
const LINE_DASHES = [undefined, '9 5', '2 4', '8 4 2 10', '4 12'];

const MOST_TICKS = 12;
const CROSS_SPACING = 9;

export function lineChart({ lines, x, y, height = 420, caption, ...chart }: LineChartSetup): Chart {
  const unstable = lines.filter(({ samples }) => samples.some((sample) => sample.y === null));
  const measured = lines.filter(({ theory }) => !theory);
  const looks = lines.map((line) => lookOf(line, measured.indexOf(line)));
  return drawChart({
    ...chart,
    caption: unstable.length > 0 ? `${caption} A cross at the top marks an unstable run.` : caption,
    legend: looks,
    plot: {
      height,
      x: { grid: true, inset: 12, ...x },
      y: { grid: true, insetTop: 8 + unstable.length * CROSS_SPACING, insetBottom: y.zero ? 0 : 8, ...y },
      marks: [
        everyTick(Plot.axisX, x),
        everyTick(Plot.axisY, y),
        lines.map((line, index) => lineMarks(line, looks[index], measured.indexOf(line))),
        unstable.map(crossMarks),
      ],
    },
  });
}

/** A log axis with a tick at each size that was run. */
export function portsAxis(sizes: number[]): Plot.ScaleOptions {
  const ticks = sizes.length <= MOST_TICKS ? sizes : undefined;
  return {
    type: 'log',
    base: 2,
    label: 'ports, n',
    ticks,
    tickFormat: (ports: number) => formatNumber(ports),
  };
}

/** A log axis that starts and ends on a round value, and has a label on every tick. */
export function logAxis(label: string, lines: Line[]): Plot.ScaleOptions {
  const values = lines.flatMap(({ samples }) => samples.flatMap(({ y }) => (y ? [y] : [])));
  if (values.length === 0) return { label, domain: [0, 1], ticks: [] };
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const firstDecade = Math.floor(Math.log10(least));
  const decades = Math.floor(Math.log10(most)) - firstDecade + 2;
  const steps = decades > 4 ? [1] : [1, 2, 5];
  const round = Array.from({ length: decades }, (_, decade) =>
    steps.map((step) => step * 10 ** (firstDecade + decade)),
  ).flat();
  const ticks = round.slice(
    Math.max(
      0,
      round.findLastIndex((tick) => tick <= least),
    ),
    round.findIndex((tick) => tick > most) + 1,
  );
  return { ...countAxis(label), type: 'log', domain: [ticks[0], ticks.at(-1)], ticks, clamp: true };
}

/** Left to itself, a log axis labels only the ticks that it finds round enough. */
function everyTick(axis: typeof Plot.axisX, { ticks, label, tickFormat }: Plot.ScaleOptions): Plot.Markish {
  return Array.isArray(ticks) ? axis(ticks, { ...AXIS_LABEL, label, text: tickFormat }) : null;
}

function lookOf({ label, color, theory }: Line, index: number): LegendEntry {
  if (theory) return { label, color, shape: 'line', dashes: DASHES };
  const [dashes, symbol] = [LINE_DASHES[index % LINE_DASHES.length], SYMBOLS[index % SYMBOLS.length]];
  return { label, color, shape: 'line', dashes, symbol };
}

function lineMarks(
  { label, color, theory, samples }: Line,
  { dashes, symbol }: LegendEntry,
  index: number,
): Plot.Markish {
  if (theory) return Plot.line(samples, { x: 'x', y: 'y', stroke: color, strokeDasharray: dashes });
  const measured = samples.flatMap(({ x, y, margin }) => {
    if (y === null) return [];
    // An interval may reach down to zero, which a log axis cannot show.
    const [low, high] = [Math.max(y / 100, y - (margin ?? 0)), y + (margin ?? 0)];
    return [{ x, y, low, high, title: `${label} at ${formatNumber(x, 6)}: ${formatMean(y, margin)}` }];
  });
  return [
    Plot.line(samples, { x: 'x', y: 'y', stroke: color, strokeWidth: 2, strokeDasharray: dashes }),
    Plot.ruleX(measured, { x: 'x', y1: 'low', y2: 'high', stroke: color, strokeWidth: 1.5 }),
    Plot.dot(measured, {
      x: 'x',
      y: 'y',
      stroke: color,
      fill: 'transparent',
      symbol,
      r: Math.max(3, 6 - 0.7 * index),
      title: 'title',
    }),
  ];
}

function crossMarks({ label, color, samples }: Line, row: number): Plot.Markish {
  return Plot.dot(
    samples.filter(({ y }) => y === null),
    {
      x: 'x',
      frameAnchor: 'top',
      dy: row * CROSS_SPACING,
      symbol: 'times',
      r: 4,
      stroke: color,
      strokeWidth: 2,
      title: () => `${label}: unstable`,
    },
  );
}
