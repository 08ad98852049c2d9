import * as Plot from '@observablehq/plot';
import type { PartialResult } from '../../commands/result.js';
import { formatMean } from '../../support/format.js';
import { type Chart, drawChart, formatCompact } from './chart.js';
import type { LegendEntry } from './legend.js';

interface Entry {
  input: number;
  output: number;
  value: number;
}

const MOST_TICKS = 8;
const LEGEND_STEPS = [1, 0.8, 0.6, 0.4, 0.2, 0];

export function voqHeatMaps({ voqs, arrived }: PartialResult): Chart[] {
  if (!voqs || arrived === 0) return [];
  const { meanQueue, served, blockSize } = voqs;
  const caption =
    blockSize > 1 ? `A square is ${blockSize} inputs by ${blockSize} outputs.` : 'A square is one VOQ.';
  return [
    heatMap({ name: 'voq-queue', caption }, 'Mean queue by VOQ, cells', meanQueue, blockSize),
    heatMap({ name: 'voq-served', caption }, 'Cells served by VOQ', served, blockSize),
  ];
}

export function heatMap(
  chart: Pick<Chart, 'name' | 'caption'>,
  title: string,
  matrix: number[][],
  blockSize: number,
): Chart {
  const entries = matrix.flatMap((values, row) =>
    values.map((value, column): Entry => ({ input: row * blockSize, output: column * blockSize, value })),
  );
  // The scale starts at zero, so that even traffic looks even and its noise is not taken for a pattern.
  const most = Math.max(...entries.map(({ value }) => value)) || 1;
  const step = 10 ** Math.floor(Math.log10(most / 2));
  const top = step * Math.ceil(most / step);
  const color: Plot.ScaleOptions = { type: 'linear', scheme: 'ylgnbu', domain: [0, top] };
  const scale = Plot.scale({ color });
  const legend = LEGEND_STEPS.map(
    (share): LegendEntry => ({
      label: formatCompact(share * top),
      color: scale.apply(share * top),
      shape: 'box',
    }),
  );
  const tickStep = Math.ceil(matrix.length / MOST_TICKS);
  const ticks = matrix.map((_, row) => row * blockSize).filter((_, row) => row % tickStep === 0);
  const padding = matrix.length > 16 ? 0 : 0.04;
  return drawChart({
    ...chart,
    title,
    half: true,
    legend,
    plot: {
      height: 370,
      color,
      x: { label: 'output', ticks, padding, round: false },
      y: { label: 'input', ticks, padding, round: false },
      marks: [
        Plot.cell(entries, {
          x: 'output',
          y: 'input',
          fill: 'value',
          shapeRendering: 'crispEdges',
          title: ({ input, output, value }: Entry) => `${input} → ${output}: ${formatMean(value)}`,
        }),
      ],
    },
  });
}
