import type * as Plot from '@observablehq/plot';
import type { Point } from '../../commands/sweep/points.js';
import type { SweepResults } from '../../commands/sweep/results.js';
import { formatNumber } from '../../support/format.js';
import { barChart } from './bar-chart.js';
import { type Chart, colorOf, countAxis } from './chart.js';
import { type Line, lineChart, logAxis, portsAxis, type Sample } from './line-chart.js';

const MOST_CHARTS_OF_A_KIND = 4;
const AXIS_NAMES = { ports: 'ports', load: 'load', reconfig: 'reconfiguration time' };
const INTERVALS = 'Bars are 95% confidence intervals.';

/** A quantity of each point, for the y axis. */
interface Measure {
  name: string;
  label: string;
  sample(point: Point): Omit<Sample, 'x'>;
}

const DELAY: Measure = {
  name: 'Delay',
  label: 'mean delay, slots',
  sample: (point) => ({ y: point.meanDelay, margin: point.meanDelayMargin }),
};
const QUEUE: Measure = {
  name: 'Queue',
  label: 'mean total queue, cells',
  sample: (point) => ({ y: point.meanQueue, margin: point.meanQueueMargin }),
};
const COMPLETION: Measure = {
  name: 'Completion',
  label: 'mean completion time, slots',
  sample: (point) => ({ y: point.completionMean ?? null }),
};

/** One chart's points, and the words and the part of a file name that tell them from the others'. */
interface Slice {
  points: Point[];
  words: string[];
  names: string[];
}

/** Delay against load and against the reconfiguration delay, and queue against size. */
export function sweepCharts({ grid, points }: SweepResults): Chart[] {
  const { load: loads, reconfig: reconfigs = [] } = grid;
  const sizes = [...new Set(points.map(({ ports }) => ports))];
  const usualLoad = grid.settings.trace === undefined ? 'load 1 - 1/n' : 'the default load';
  const whole: Slice[] = [{ points, words: [], names: [] }];
  const bySize = (slice: Slice): Slice[] => split(slice, 'ports', sizes, (n) => [`${n} ports`, `${n}-ports`]);
  const byLoad = (slice: Slice): Slice[] =>
    loads[0] === null
      ? [{ ...slice, words: [...slice.words, `at ${usualLoad}`] }]
      : split(slice, 'load', loads, (load) => [`at load ${formatNumber(load, 6)}`, `load-${load}`]);
  const byReconfig = (slice: Slice): Slice[] =>
    reconfigs.length === 0
      ? [slice]
      : split(slice, 'reconfig', reconfigs, (d) => [`D = ${d}`, `reconfig-${d}`]);

  const charts = (
    slices: Slice[],
    measure: Measure,
    axis: keyof typeof AXIS_NAMES,
    x: Plot.ScaleOptions,
  ): Chart[] =>
    spread(slices).map(({ points, words, names }) => {
      const lines = grid.policy.map(
        (label, index): Line => ({
          label,
          color: colorOf(index),
          samples: points
            .filter(({ policy }) => policy === label)
            .map((point) => ({ x: point[axis] ?? 0, ...measure.sample(point) })),
        }),
      );
      return lineChart({
        name: [
          measure.name.toLowerCase(),
          ...(axis === 'reconfig' ? ['against-reconfig'] : []),
          ...names,
        ].join('-'),
        title: [`${measure.name} against ${AXIS_NAMES[axis]}`, ...words].join(', '),
        caption: captionOf(measure, axis),
        lines,
        x,
        y: logAxis(measure.label, lines),
      });
    });

  const times = points.every((point) => 'completionMean' in point) ? [DELAY, COMPLETION] : [DELAY];
  const drawn = [
    ...(reconfigs.length > 1 ? times : []).flatMap((time) =>
      charts(whole.flatMap(bySize).flatMap(byLoad), time, 'reconfig', reconfigAxis(reconfigs)),
    ),
    ...(loads.length > 1 ? times : []).flatMap((time) =>
      charts(whole.flatMap(bySize).flatMap(byReconfig), time, 'load', { label: 'load' }),
    ),
    ...(sizes.length > 1
      ? charts(whole.flatMap(byLoad).flatMap(byReconfig), QUEUE, 'ports', portsAxis(sizes))
      : []),
  ];
  return drawn.length > 0 ? drawn : [barChart(points)];
}

function split(
  slice: Slice,
  axis: keyof typeof AXIS_NAMES,
  values: (number | null)[],
  naming: (value: number) => [words: string, name: string],
): Slice[] {
  return values.map((value) => {
    const [words, name] = naming(value ?? 0);
    const points = slice.points.filter((point) => point[axis] === value);
    return { points, words: [...slice.words, words], names: [...slice.names, name] };
  });
}

function captionOf(measure: Measure, axis: keyof typeof AXIS_NAMES): string {
  if (measure === COMPLETION) return 'From reaching the input until the last cell has left.';
  return axis === 'ports'
    ? `Both axes are logarithmic, so a slope is an exponent of n. ${INTERVALS}`
    : INTERVALS;
}

/** Logarithmic, but with room for 0. */
function reconfigAxis(delays: number[]): Plot.ScaleOptions {
  return { ...countAxis('dark slots for each reconfiguration, D'), type: 'symlog', ticks: spread(delays, 8) };
}

/** At most `count` values, evenly from the first to the last. */
function spread<T>(values: T[], count = MOST_CHARTS_OF_A_KIND): T[] {
  if (values.length <= count) return values;
  return Array.from(
    { length: count },
    (_, index) => values[Math.round((index * (values.length - 1)) / (count - 1))],
  );
}
