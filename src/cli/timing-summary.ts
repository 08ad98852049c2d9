import type { TimingResult } from '../commands/timing/timing.js';
import { describeSafeRate } from '../commands/timing/verdict.js';
import { formatNumber, formatPercent } from '../support/format.js';
import { table } from './output.js';
import { describePhaseTiming } from './run-summary.js';

export function describeTiming(result: TimingResult, isBoard: boolean): string {
  const { maxSlotRate, limit, host, stalls, slotRate, passed, roundTripMs, run } = result;
  const { policy, ports, source, snapshots, lag, link, device } = run;
  const rows = [
    ['highest rate', `${perSecond(maxSlotRate)} on ${device.name}, even for a run 100 times as long`],
    ['limit', `${limit}: ${explainLimits(run, isBoard)[limit]}`],
    [
      'this machine',
      `plans ${perSecond(host.maxSlotRate)}, and stalls for up to ${milliseconds(stalls.worstMs)}`,
    ],
    ['safe rate', `${describeSafeRate(result)}, allowing for both`],
  ];
  const atRate = `at ${perSecond(device.slotRate ?? 0)}`;
  if (snapshots || lag > 0) rows.push(['lag', `${formatNumber(lag)} slots ${atRate}`]);
  if (policy === 'birkhoff') {
    rows.push([
      'table',
      `${run.policySettings.table} words, every ${formatNumber(run.frame ?? 0)} slots ${atRate}`,
    ]);
  }
  if (slotRate !== null) {
    rows.push(
      ['margin', describeMargin(stalls)],
      ['verdict', `${passed ? 'PASS' : 'FAIL'} at ${perSecond(slotRate)}`],
    );
  }
  return [
    `${policy} on ${ports} ports, --source ${source}, ${formatNumber(link.baud)} baud, ` +
      `${formatNumber(device.clockHz / 1e6, 3)} MHz, a round trip of ${milliseconds(roundTripMs)}`,
    table(rows, 'left'),
    `In ${formatNumber(device.slots)} slots at ${perSecond(device.slotRate ?? 0)}, the link to the device was ` +
      `${formatPercent(link.utilization)} busy:\n${describePhaseTiming(device.phaseTiming)}`,
  ].join('\n\n');
}

/** The remedies leave out what the run does already. A board's sizes change only when it is built again. */
function explainLimits(
  { source, snapshots }: TimingResult['run'],
  isBoard: boolean,
): Record<TimingResult['limit'], string> {
  const lessWork = snapshots && source === 'ports' ? 'raise --period' : 'try --source ports --snapshots';
  const fewerBytes = source === 'host' ? 'try --source onboard or --source ports --snapshots' : lessWork;
  const raise = (flag: string): string =>
    isBoard ? `build it with a higher \`bitstream ${flag}\`` : `raise ${flag}`;
  const moreTime = `${snapshots || source === 'ports' ? 'raise --lag, or ' : ''}${raise('--fifo-words')}`;
  return {
    wire: `the serial link is full; ${raise('--baud')}, or ${fewerBytes}`,
    window: `the FIFO or the lag does not cover a round trip; cut ${isBoard ? "the adapter's latency" : '--latency'}, or ${moreTime}`,
    fabric: `the device has no clock to spare between slots; ${raise('--clock')}, or cut --guard`,
    'host compute': `this machine plans no faster; use a cheaper policy, or ${lessWork}`,
    'host stalls': `this machine pauses for too long; close other programs, or ${moreTime}`,
    'device clock': "the device's clock falls behind real time; give an emulator a lower --clock",
  };
}

function describeMargin({ coverMs, marginMs }: TimingResult['stalls']): string {
  const wait = `the device can wait ${milliseconds(coverMs)} for a stalled host`;
  return `${wait}: ${milliseconds(Math.abs(marginMs))} ${marginMs < 0 ? 'too little' : 'to spare'}`;
}

function perSecond(slots: number): string {
  return `${formatNumber(slots)} slots/s`;
}

function milliseconds(time: number): string {
  return `${formatNumber(time, 1)} ms`;
}
