import * as Plot from '@observablehq/plot';
import type { PartialResult } from '../../commands/result.js';
import type { PhaseLengths } from '../../scheduling/policies/stz-lengths.js';
import { StzTimetable } from '../../scheduling/policies/stz-timetable.js';
import { formatNumber } from '../../support/format.js';
import { ALARM_COLOR, type Chart, countAxis, DASHES, drawChart, INK, SLOT_AXIS } from './chart.js';
import type { LegendEntry } from './legend.js';
import { UNDERRUN_LEGEND, underrunMarks } from './time-chart.js';

type Span = [first: number, end: number];

/** All that a chart of the total queue may show. */
export interface QueueView extends Pick<Chart, 'name' | 'caption'> {
  title: string;
  span: Span;
  /** A point that is one slot may name its phase, and one that covers many may have their peak. */
  points: { slot: number; cells: number; peak?: number; phase?: string }[];
  bands?: { phase: string; from: number; to: number }[];
  bound?: number;
  warmup?: number;
  underruns: number[];
}

const PHASE_COLORS: Record<string, string> = {
  'round-robin': '#56b4e9',
  'normal clearing': '#e69f00',
  clearing: '#e69f00',
  'backlog clearing': '#cc3399',
};
const GREY = '#8a93a5';
const BAND_OPACITY = 0.24;

/** More periods than this would blur into one tint. */
const MOST_SHADED_PERIODS = 32;
const CLOSE_UP_PERIODS = 8;
const LEAST_POINTS_PER_PERIOD = 4;
/** A bound this many times the peak would flatten the curve. */
const MOST_HEADROOM = 10;

/** The whole run, and a close-up of its peak if that is the only way to show the phases. */
export function queueCharts(run: PartialResult, underruns: number[]): Chart[] {
  const { slots, queueSeries } = run;
  const phases = phasesOf(run);
  if (slots === 0 || queueSeries.mean.length === 0) return [];
  const chartOf = (name: string, title: string, span: Span): Chart =>
    queueChart({ name, title, span, underruns, ...viewOf(run, span) });
  const whole = chartOf('queue', 'Total queue over time', [0, slots]);
  if (!phases || slots <= MOST_SHADED_PERIODS * phases.b) return [whole];
  if (phases.b < LEAST_POINTS_PER_PERIOD * queueSeries.slotsPerPoint) return [whole];

  const length = CLOSE_UP_PERIODS * phases.b;
  const peaks = queueSeries.max ?? queueSeries.mean;
  const peakSlot = peaks.indexOf(Math.max(...peaks)) * queueSeries.slotsPerPoint;
  const first = Math.max(0, Math.min(peakSlot - length / 2, slots - length));
  return [whole, chartOf('queue-peak', 'The periods around the peak', [first, first + length])];
}

/** A bounded policy has the lengths of `stz`, but does not follow its phases. */
function phasesOf({ phases, phaseService }: PartialResult): PhaseLengths | null {
  return phaseService && phases;
}

function viewOf(run: PartialResult, span: Span): Omit<QueueView, 'name' | 'title' | 'span' | 'underruns'> {
  const { warmup } = run;
  const phases = phasesOf(run);
  const { slotsPerPoint, mean, max } = run.queueSeries;
  const points = mean.map((cells, index) => ({
    slot: (index + 0.5) * slotsPerPoint,
    cells,
    peak: slotsPerPoint > 1 ? max?.[index] : undefined,
  }));
  const bound = run.boundProven ? run.queueBound : null;
  const boundFits = bound !== null && bound <= MOST_HEADROOM * Math.max(1, ...(max ?? mean));
  const bands = phases && span[1] - span[0] <= MOST_SHADED_PERIODS * phases.b ? phaseBands(phases, span) : [];
  const notes = [
    'Cells waiting in the whole switch.',
    slotsPerPoint > 1 && `Each point covers ${formatNumber(slotsPerPoint)} slots.`,
    bound !== null &&
      `The expected queue is proven to stay below ${formatNumber(bound)}${boundFits ? '' : ', far above this chart'}.`,
    phases && bands.length === 0 && 'The periods are too many to shade.',
  ];
  return {
    caption: notes.filter(Boolean).join(' '),
    points,
    bands,
    warmup,
    bound: boundFits ? bound : undefined,
  };
}

export function queueChart({ span, bands = [], bound, warmup = 0, ...view }: QueueView): Chart {
  const within = (slot: number): boolean => slot >= span[0] && slot <= span[1];
  const points = view.points.filter(({ slot }) => within(slot));
  const underruns = view.underruns.filter(within);
  const bounds = bound === undefined ? [] : [bound];
  const warmupEnds = warmup > span[0] && warmup < span[1] ? [warmup] : [];
  const top = Math.max(1, ...bounds, ...view.points.map(({ cells, peak = cells }) => peak));
  const phaseColor = ({ phase = '' }: { phase?: string }): string => PHASE_COLORS[phase] ?? GREY;
  const phaseEntries = (items: { phase?: string }[], look: Partial<LegendEntry>): LegendEntry[] =>
    [...new Set(items.flatMap(({ phase }) => phase ?? []))].map((phase) => ({
      label: phase,
      color: phaseColor({ phase }),
      shape: 'box',
      ...look,
    }));

  const legend: LegendEntry[] = [{ label: 'queue', color: INK, shape: 'line' }];
  if (points[0]?.peak !== undefined) legend.push({ label: 'its peaks', color: GREY, shape: 'line' });
  if (bound) legend.push({ label: 'proven bound', color: ALARM_COLOR, shape: 'line', dashes: DASHES });
  if (underruns.length > 0) legend.push(UNDERRUN_LEGEND);
  legend.push(...phaseEntries(bands, { opacity: BAND_OPACITY }), ...phaseEntries(points, {}));

  return drawChart({
    name: view.name,
    title: view.title,
    caption: view.caption,
    legend,
    plot: {
      x: { ...SLOT_AXIS, domain: span },
      y: { ...countAxis('cells'), domain: [0, 1.05 * top] },
      marks: [
        Plot.rect(bands, {
          x1: 'from',
          x2: 'to',
          fill: phaseColor,
          fillOpacity: BAND_OPACITY,
          title: 'phase',
        }),
        Plot.gridY({ ticks: 6 }),
        Plot.ruleX(warmupEnds, { strokeDasharray: '1 3' }),
        Plot.text(warmupEnds, { x: Plot.identity, text: () => 'warm-up ends', frameAnchor: 'top', dy: -13 }),
        Plot.ruleY(bounds, { stroke: ALARM_COLOR, strokeWidth: 2, strokeDasharray: DASHES }),
        Plot.line(points, { x: 'slot', y: 'peak', stroke: GREY, strokeWidth: 1 }),
        Plot.line(points, { x: 'slot', y: 'cells', stroke: INK, strokeWidth: 1.25 }),
        Plot.dot(points, { filter: 'phase', x: 'slot', y: 'cells', r: 2.5, fill: phaseColor }),
        underrunMarks(underruns),
      ],
    },
  });
}

function phaseBands(lengths: PhaseLengths, [first, end]: Span): NonNullable<QueueView['bands']> {
  const timetable = new StzTimetable(lengths);
  const bands = [];
  for (let from = first; from < end; from = timetable.phaseEnd(from)) {
    bands.push({ phase: timetable.phaseAt(from), from, to: Math.min(end, timetable.phaseEnd(from)) });
  }
  return bands;
}
