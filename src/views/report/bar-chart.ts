import * as Plot from '@observablehq/plot';
import type { Point } from '../../commands/sweep/points.js';
import { formatMean, formatNumber } from '../../support/format.js';
import { type Chart, colorOf, countAxis, drawChart } from './chart.js';

/** For a sweep over policies alone. */
export function barChart(points: Point[]): Chart {
  const [{ ports, load }] = points;
  const length = ({ meanDelay }: Point): number => meanDelay ?? 1;
  const figure = ({ meanDelay, meanDelayMargin, unstable }: Point): string =>
    meanDelay === null
      ? unstable
        ? 'unstable'
        : 'no cell has left'
      : formatMean(meanDelay, meanDelayMargin);
  return drawChart({
    name: 'delay',
    title: `Delay on ${ports} ports at load ${formatNumber(load, 6)}`,
    caption:
      'The axis is logarithmic, from the least delay of 1. Give --load or --ports a list to get curves.',
    plot: {
      height: 90 + 44 * points.length,
      marginLeft: 12,
      x: {
        ...countAxis('mean delay, slots'),
        type: 'log',
        domain: [1, Math.max(10, ...points.map(length))],
      },
      y: { axis: null, domain: points.map(({ policy }) => policy) },
      marks: [
        Plot.barX(points, {
          x1: 1,
          x2: length,
          y: 'policy',
          insetTop: 20,
          fill: (_: Point, index: number) => colorOf(index),
        }),
        Plot.text(points, {
          frameAnchor: 'left',
          y: 'policy',
          dy: -9,
          text: (point: Point) => `${point.policy}: ${figure(point)}`,
        }),
      ],
    },
  });
}
