import { describeFrames } from '../../hardware/packets/frame-figures.js';
import { marginOf } from '../../measure/statistics/batch-means.js';
import type { Interval } from '../../measure/statistics/figures.js';
import { counted, formatMean, formatNumber, formatPercent } from '../../support/format.js';
import type { Headline } from './page.js';
import { describeGaps, describeVerdict, paceOf, type ReportedRun } from './run-wording.js';

export function runHeadlines(run: ReportedRun): Headline[] {
  return [
    deviceHeadlines,
    gapHeadlines,
    driverHeadlines,
    switchHeadlines,
    frameHeadlines,
    darkHeadlines,
  ].flatMap((headlines) => headlines(run));
}

function switchHeadlines(run: ReportedRun): Headline[] {
  const { confidence95, delay } = run;
  const steady = (mean: number | null, interval: Interval | null): string => {
    if (run.unstable) return 'unstable';
    return mean === null ? 'none' : formatMean(mean, marginOf(mean, interval));
  };
  return [
    {
      label: 'Mean queue, cells',
      value: steady(run.meanQueue, confidence95.meanQueue),
      warns: run.unstable,
      detail: run.maxQueue === null ? 'summed by the device' : `at most ${formatNumber(run.maxQueue)}`,
    },
    {
      label: 'Mean delay, slots',
      value: steady(run.meanDelay, confidence95.meanDelay),
      detail: delay
        ? `median ${formatNumber(delay.p50)}, p99 ${formatNumber(delay.p99)}`
        : run.meanDelay === null
          ? 'no cell has left'
          : 'from the mean queue',
    },
    {
      label: 'Cells served',
      value: formatNumber(run.served),
      detail: `${formatNumber(run.queued)} queued, ${formatNumber(run.dropped)} dropped`,
      warns: run.dropped > 0,
    },
    { label: 'Slots', value: formatNumber(run.slots), detail: `${formatNumber(run.warmup)} as warm-up` },
  ];
}

function deviceHeadlines(run: ReportedRun): Headline[] {
  const { link, device } = run;
  if (!link || !device) return [];
  const { slotRate, pace } = paceOf({ device });
  const clock = `${formatNumber(device.clockHz / 1e6, 3)} MHz, ${formatNumber(link.baud)} baud`;
  const wire = `link ${formatPercent(link.utilization)} busy, ${counted(link.retransmits, 'line')} resent`;
  return [
    { label: 'Device', value: device.name, detail: device.clockHz > 0 ? clock : 'it never answered' },
    verdictHeadline(run, 'passed', describeVerdict({ ...run, device })),
    {
      label: 'Slots a second',
      value: formatNumber(slotRate),
      detail: pace,
      warns: device.slowClockHz !== null,
    },
    { label: 'Underruns', value: formatNumber(device.underruns), detail: wire, warns: device.underruns > 0 },
    ...(device.coastedSlots > 0
      ? [
          {
            label: 'Coasted slots',
            value: formatNumber(device.coastedSlots),
            detail: 'run on an old table',
            warns: true,
          },
        ]
      : []),
  ];
}

/** `good` is the word for a run that did not fail. It stands alone only if nothing above it on the page warns. */
function verdictHeadline(
  { failure, warnings, unstable }: ReportedRun,
  good: string,
  detail: string,
): Headline {
  const cautions = warnings.length + Number(unstable);
  const value = cautions > 0 ? `${good}, with ${counted(cautions, 'warning')}` : good;
  return {
    label: 'Verdict',
    value: failure === undefined ? value : 'failed',
    detail,
    warns: failure !== undefined || cautions > 0,
  };
}

function gapHeadlines({ reconnects }: ReportedRun): Headline[] {
  if (!reconnects) return [];
  const [value, warns] = [formatNumber(reconnects.length), reconnects.length > 0];
  return [{ label: 'Gaps', value, detail: describeGaps(reconnects), warns }];
}

function driverHeadlines(run: ReportedRun): Headline[] {
  const { driver } = run;
  if (!driver) return [];
  const { name, slotRate, changes, late, readBack } = driver;
  return [
    { label: 'Driver', value: name, detail: `${counted(changes, 'matching')} set` },
    readBack === null
      ? verdictHeadline(run, 'unchecked', 'nothing was read back')
      : verdictHeadline(
          run,
          'as set',
          `${formatNumber(readBack)} of ${counted(changes, 'matching')} read back as set; no cell was seen`,
        ),
    {
      label: 'Slots a second',
      value: slotRate === null ? 'untimed' : formatNumber(slotRate),
      detail: "by the host's clock",
    },
    {
      label: 'Late changes',
      value: formatNumber(late),
      detail: `at worst by ${formatNumber(driver.worstLateMs, 2)} ms`,
      warns: late > 0,
    },
  ];
}

function frameHeadlines({ frames }: ReportedRun): Headline[] {
  if (!frames) return [];
  const counts = {
    label: 'Frames out',
    value: formatNumber(frames.out),
    detail: describeFrames(frames),
    warns: frames.dropped > 0,
  };
  if (!frames.latencyMicros) return [counts];
  const [mean, median, p99] = [
    frames.latencyMicros.mean,
    frames.latencyMicros.p50,
    frames.latencyMicros.p99,
  ].map((time) => formatMean(time));
  return [counts, { label: 'Frame latency, µs', value: mean, detail: `median ${median}, p99 ${p99}` }];
}

function darkHeadlines({ darkShare, reconfigurations }: ReportedRun): Headline[] {
  if (darkShare === null) return [];
  return [
    {
      label: 'Dark slots',
      value: formatPercent(darkShare),
      detail: `${formatNumber(reconfigurations ?? 0)} reconfigurations`,
    },
  ];
}
