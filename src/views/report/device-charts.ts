import type { DeviceSeries } from '../../control/controller/telemetry.js';
import { formatNumber } from '../../support/format.js';
import { type Chart, colorOf, countAxis } from './chart.js';
import { timeChart } from './time-chart.js';

export function deviceCharts(series: DeviceSeries, fifoWords: number, underruns: number[]): Chart[] {
  if (series.slot.length === 0) return [];
  return [
    fifoChart(series, fifoWords, underruns),
    timeChart({
      name: 'link-use',
      title: 'Link use',
      caption: 'At 100% the wire sets the pace.',
      color: colorOf(1),
      slots: series.slot,
      values: series.linkUse,
      y: { label: 'busy', domain: [0, 1], ticks: 5, tickFormat: '%' },
    }),
  ];
}

export function fifoChart(
  { slot, fifoLevel }: Pick<DeviceSeries, 'slot' | 'fifoLevel'>,
  fifoWords: number,
  underruns: number[],
): Chart {
  return timeChart({
    name: 'fifo-level',
    title: 'Schedule FIFO',
    caption: `Words waiting, of ${formatNumber(fifoWords)}. At 0 the device waits for the host.`,
    color: colorOf(2),
    slots: slot,
    values: fifoLevel,
    y: { ...countAxis('words'), domain: [0, fifoWords] },
    underruns,
  });
}
