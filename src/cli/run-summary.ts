import type { AnyRunResult } from '../commands/device/result.js';
import type { PhaseTiming } from '../control/controller/telemetry.js';
import { describeFrames, type FrameFigures, type FrameLatency } from '../hardware/packets/frame-figures.js';
import { counted, formatMean, formatNumber, formatPercent } from '../support/format.js';
import { describeGaps, describeVerdict, paceOf } from '../views/report/run-wording.js';
import { table } from './output.js';
import { describeSimulation } from './summary.js';

export function describeRun(result: AnyRunResult): string | undefined {
  // A device that never answered leaves nothing to summarize.
  if (result.device.clockHz === 0) return undefined;
  const summary = describeSimulation(result, [
    ...frameRows(result.frames),
    ['link', describeLink(result)],
    ...gapRows(result),
    ['timing', describeTiming(result)],
    ['device', `${result.device.name} ${describeVerdict(result)}`],
  ]);
  const { phaseTiming } = result.device;
  return phaseTiming.length > 0 ? `${summary}\n\n${describePhaseTiming(phaseTiming)}` : summary;
}

export function describePhaseTiming(phases: readonly PhaseTiming[]): string {
  const rows = phases.map(({ phase, underruns, leastSlack }) => [
    phase,
    formatNumber(underruns),
    leastSlack === null ? '-' : formatNumber(leastSlack),
  ]);
  return table([['phase', 'underruns', 'least slack (slots)'], ...rows]);
}

function describeLink({ link, device: { slots } }: AnyRunResult): string {
  const perSlot =
    slots > 0 ? `${formatNumber(link.bytesSent / slots, link.bytesSent < slots ? 4 : 2)} bytes a slot, ` : '';
  const faults = `${counted(link.retransmits, 'line')} resent, ${counted(link.damagedLines, 'report')} damaged`;
  return `${perSlot}${formatPercent(link.utilization)} of ${formatNumber(link.baud)} baud; ${faults}`;
}

function gapRows({ reconnects = [] }: AnyRunResult): [string, string][] {
  return reconnects.length > 0
    ? [['gaps', `${formatNumber(reconnects.length)}: ${describeGaps(reconnects)}`]]
    : [];
}

function describeTiming(result: AnyRunResult): string {
  const {
    cycles,
    clockHz,
    underruns,
    coastedSlots,
    waitingShare,
    watchdogTripped,
    slotRate: asked,
  } = result.device;
  const { slotRate, pace } = paceOf(result);
  const parts = [
    `${formatNumber(slotRate)} slots/s (${pace}) for ${formatNumber(cycles / clockHz, 3)} s`,
    `${formatNumber(cycles)} clocks`,
    waitingShare && `${formatPercent(waitingShare)} of them waiting for the link`,
    asked !== null && counted(underruns, 'underrun'),
    coastedSlots > 0 && counted(coastedSlots, 'coasted slot'),
    watchdogTripped && 'paused by the watchdog',
  ];
  return parts.filter(Boolean).join(', ');
}

/** The summary's rows for a run of `--source packets`. */
function frameRows(frames?: FrameFigures): [string, string][] {
  if (!frames) return [];
  const counts: [string, string] = ['frames', describeFrames(frames)];
  const { latencyMicros, storeAndForwardMicros } = frames;
  if (!latencyMicros || !storeAndForwardMicros) return [counts];
  return [
    counts,
    ['latency', `${describeLatency(latencyMicros)}, from first byte in to last byte out`],
    ['', `${describeLatency(storeAndForwardMicros)}, from last byte in to first byte out (RFC 2544)`],
  ];
}

function describeLatency({ mean, p50, p99, max }: FrameLatency): string {
  const [average, median, tail, worst] = [mean, p50, p99, max].map((micros) => formatMean(micros));
  return `mean ${average} µs, median ${median}, p99 ${tail}, max ${worst}`;
}
