import * as Plot from '@observablehq/plot';
import { ALARM_COLOR, type Chart, drawChart, SLOT_AXIS } from './chart.js';
import type { LegendEntry } from './legend.js';

interface TimeChartSetup extends Pick<Chart, 'name' | 'caption'> {
  title: string;
  color: string;
  slots: number[];
  values: number[];
  y: Plot.ScaleOptions;
  /** The slots before which the device had no word. */
  underruns?: number[];
}

export const UNDERRUN_LEGEND: LegendEntry = {
  label: 'underrun',
  color: ALARM_COLOR,
  shape: 'marker',
  symbol: 'triangle',
};

/** One quantity along a run, half a page wide. */
export function timeChart({ color, slots, values, y, underruns = [], ...chart }: TimeChartSetup): Chart {
  return drawChart({
    ...chart,
    caption: `${chart.caption}${underruns.length > 0 ? ' Triangles mark underruns.' : ''}`,
    half: true,
    plot: {
      height: 260,
      x: { ...SLOT_AXIS, ticks: 4 },
      y: { ...y, grid: true },
      marks: [
        Plot.areaY(values, { x: slots, y1: 0, y2: values, fill: color, fillOpacity: 0.15 }),
        Plot.lineY(values, { x: slots, stroke: color }),
        Plot.ruleY([0]),
        underrunMarks(underruns),
      ],
    },
  });
}

export function underrunMarks(slots: number[]): Plot.Markish {
  return Plot.dot(slots, {
    x: Plot.identity,
    frameAnchor: 'bottom',
    dy: -5,
    symbol: UNDERRUN_LEGEND.symbol,
    r: 4,
    stroke: ALARM_COLOR,
    title: (slot: number) => `underrun before slot ${slot}`,
  });
}
