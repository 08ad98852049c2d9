import type { RunView } from '../../commands/hooks.js';
import type { RunStatus } from '../../commands/status.js';
import { counted, formatNumber, formatPercent } from '../../support/format.js';
import { ALARM_COLOR, type Chart, colorOf, countAxis } from '../report/chart.js';
import { fifoChart } from '../report/device-charts.js';
import { heatMap } from '../report/heat-maps.js';
import { html, type Markup } from '../report/html.js';
import { alertBlock, chartBlock, type Headline, headlinesBlock, warningBlock } from '../report/page.js';
import { queueChart } from '../report/queue-charts.js';
import { timeChart } from '../report/time-chart.js';
import { troublesOf } from '../troubles.js';
import type { History, Sample } from './history.js';

/** What the live page knows. */
export interface LiveState {
  history: History;
  latest?: { view: RunView; status: RunStatus };
  /** Set once the run is over. */
  ending?: { failure?: string };
}

/** All of the live page that changes. */
export function liveBlocks({ history, latest, ending }: LiveState): Markup {
  const lost = ending ? undefined : latest?.view.lost;
  const alert = ending?.failure === undefined ? lost : `The run failed: ${ending.failure}`;
  const running = lost ? 'Reconnecting.' : 'Running.';
  const state = ending ? 'The run has ended.' : latest ? running : 'Waiting for the device.';
  const top = html`${alert && alertBlock(alert)}<p role="status">${state}</p>`;
  if (!latest) return top;
  const troubles = troublesOf(latest.view);
  return html`${top}${[
    troubles.length > 0 ? warningBlock(`so far, ${troubles.join(', ')}.`) : undefined,
    headlinesBlock(headlines(history.recent, latest.view, latest.status)),
    history.samples.length > 1 ? charts(history.samples, latest.view).map(chartBlock) : undefined,
  ]}`;
}

function headlines(recent: Sample[], view: RunView, { arrived, dropped, queued }: RunStatus): Headline[] {
  const { slot, phase, ports, served, fifoLevel, fifoWords, underruns, coastedSlots, frames, reconnects } =
    view;
  const count = (label: string, value: number, detail: string): Headline => ({
    label,
    value: formatNumber(value),
    detail,
  });
  const trouble = (label: string, value: number, detail: string): Headline => ({
    ...count(label, value, detail),
    warns: value > 0,
  });
  return [
    count('Slot', slot, phase ? `in ${phase}` : 'so far'),
    count('Queue, cells', queued, `on ${ports} ports`),
    {
      label: 'Throughput',
      value: formatPercent(throughput(recent[0], recent[recent.length - 1], ports)),
      detail: `${counted(served, 'cell')} served`,
    },
    // A driver has no FIFO.
    fifoWords > 0
      ? trouble(
          'Underruns',
          underruns,
          `FIFO at ${formatNumber(fifoLevel)} of ${formatNumber(fifoWords)} words`,
        )
      : trouble('Late changes', underruns, 'so far'),
    coastedSlots ? trouble('Coasted slots', coastedSlots, 'run on an old table') : [],
    frames
      ? [
          count(
            'Frames out',
            frames.out,
            `${formatNumber(frames.in)} in, ${formatNumber(frames.held)} inside`,
          ),
          trouble('Frames dropped', frames.dropped, `of ${formatNumber(frames.in + frames.copies)}`),
        ]
      : trouble('Cells dropped', dropped, `of ${formatNumber(arrived)}`),
    reconnects === undefined ? [] : trouble('Reconnections', reconnects, 'so far'),
  ].flat();
}

function charts(samples: Sample[], { ports, lengths, fifoWords, frames }: RunView): Chart[] {
  const later = samples.slice(1);
  const slots = later.map(({ slot }) => slot);
  const last = samples[samples.length - 1];
  const underruns = slots.filter((_, k) => later[k].underruns > samples[k].underruns);
  const voqs = Array.from({ length: ports }, (_, input) => [
    ...lengths.subarray(input * ports, (input + 1) * ports),
  ]);
  const unit = frames ? 'frames' : 'cells';
  return [
    queueChart({
      name: 'queue',
      title: 'Total queue',
      caption:
        'Cells waiting in the whole switch. Each point is the most that was seen in its part of the run.',
      span: [samples[0].slot, last.slot],
      points: samples.map(({ slot, queue, phase }) => ({ slot, cells: queue, phase })),
      underruns,
    }),
    timeChart({
      name: 'throughput',
      title: 'Throughput',
      caption: 'The share of outputs that carried a cell.',
      color: colorOf(0),
      slots,
      values: later.map((sample, k) => throughput(samples[k], sample, ports)),
      y: { label: 'outputs busy', domain: [0, 1], ticks: 5, tickFormat: '%' },
    }),
    fifoWords > 0
      ? fifoChart({ slot: slots, fifoLevel: later.map(({ fifoLevel }) => fifoLevel) }, fifoWords, underruns)
      : [],
    last.dropped > 0
      ? timeChart({
          name: 'dropped',
          title: 'Drops',
          caption: `All ${unit} dropped so far.`,
          color: ALARM_COLOR,
          slots,
          values: later.map(({ dropped }) => dropped),
          y: countAxis(unit),
        })
      : [],
    heatMap({ name: 'voq-queue', caption: 'A square is one VOQ.' }, 'Queue by VOQ, cells', voqs, 1),
  ].flat();
}

function throughput(from: Sample, to: Sample, ports: number): number {
  return (to.served - from.served) / ((to.slot - from.slot) * ports) || 0;
}
