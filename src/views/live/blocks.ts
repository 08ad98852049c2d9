import type { RunView } from '../../commands/hooks.js';
import { formatNumber, formatPercent } from '../../support/format.js';
import { type Chart, colorOf } from '../report/chart.js';
import { fifoChart } from '../report/device-charts.js';
import { heatMap } from '../report/heat-maps.js';
import { html, type Markup } from '../report/html.js';
import { alertBlock, chartBlock, type Headline, headlinesBlock } from '../report/page.js';
import { queueChart } from '../report/queue-charts.js';
import { timeChart } from '../report/time-chart.js';

/** About fifteen seconds. */
const MOST_SAMPLES = 300;

/** The headline's throughput is over this many samples, since one alone may fall in an idle phase. */
const SMOOTHING = 20;

/** One look at the run, without the VOQs. */
export interface Sample extends Omit<RunView, 'lengths'> {
  queue: number;
}

/** The recent past of a run, in constant memory. */
export class Samples {
  readonly recent: Sample[] = [];
  latest?: RunView;
  /** Set once the run is over. */
  ending?: { failure?: string };

  add(view: RunView): void {
    const { recent } = this;
    const { lengths, ...rest } = view;
    this.latest = view;
    // Nothing new was confirmed, so this look replaces the last.
    if (recent.at(-1)?.slot === view.slot) recent.pop();
    recent.push({ ...rest, queue: lengths.reduce((sum, length) => sum + length, 0) });
    if (recent.length > MOST_SAMPLES) recent.shift();
  }
}

/** All of the live page that changes. */
export function liveBlocks({ recent, latest, ending }: Samples): Markup {
  const failure = ending?.failure === undefined ? undefined : alertBlock(`The run failed: ${ending.failure}`);
  const state = ending ? 'The run has ended.' : latest ? 'Running.' : 'Waiting for the device.';
  const status = html`${failure}<p role="status">${state}</p>`;
  if (!latest || recent.length < 2) return status;
  return html`${status}${headlinesBlock(headlines(recent, latest))}${charts(recent, latest).map(chartBlock)}`;
}

function headlines(recent: Sample[], { ports, fifoLevel, fifoWords, underruns, phase }: RunView): Headline[] {
  const [before, now] = [recent[Math.max(0, recent.length - SMOOTHING)], recent[recent.length - 1]];
  return [
    {
      label: 'Slot',
      value: formatNumber(now.slot),
      detail: phase ? `in ${phase}` : 'so far',
    },
    { label: 'Queue, cells', value: formatNumber(now.queue), detail: `on ${ports} ports` },
    {
      label: 'Throughput',
      value: formatPercent(throughput(before, now)),
      detail: `${formatNumber(now.served)} cells served`,
    },
    {
      // A driver has no FIFO.
      label: fifoWords > 0 ? 'Underruns' : 'Late changes',
      value: formatNumber(underruns),
      detail:
        fifoWords > 0 ? `FIFO at ${formatNumber(fifoLevel)} of ${formatNumber(fifoWords)} words` : 'so far',
    },
  ];
}

function charts(recent: Sample[], { ports, lengths, fifoWords }: RunView): Chart[] {
  const later = recent.slice(1);
  const slots = later.map(({ slot }) => slot);
  const underruns = slots.filter((_, k) => later[k].underruns > recent[k].underruns);
  const voqs = Array.from({ length: ports }, (_, input) => [
    ...lengths.subarray(input * ports, (input + 1) * ports),
  ]);
  return [
    queueChart({
      name: 'queue',
      title: 'Total queue',
      caption: 'Cells waiting in the whole switch, sampled. Between two samples it may rise and fall unseen.',
      span: [recent[0].slot, slots[slots.length - 1]],
      points: recent.map(({ slot, queue, phase }) => ({ slot, cells: queue, phase })),
      underruns,
    }),
    timeChart({
      name: 'throughput',
      title: 'Throughput',
      caption: 'The share of outputs that carried a cell.',
      color: colorOf(0),
      slots,
      values: later.map((sample, k) => throughput(recent[k], sample)),
      y: { label: 'outputs busy', domain: [0, 1], ticks: 5, tickFormat: '%' },
    }),
    ...(fifoWords > 0
      ? [fifoChart({ slot: slots, fifoLevel: later.map(({ fifoLevel }) => fifoLevel) }, fifoWords, underruns)]
      : []),
    heatMap({ name: 'voq-queue', caption: 'A square is one VOQ.' }, 'Queue by VOQ, cells', voqs, 1),
  ];
}

function throughput(from: Sample, to: Sample): number {
  return (to.served - from.served) / ((to.slot - from.slot) * to.ports);
}
