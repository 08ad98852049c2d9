import { counted, formatNumber } from '../../support/format.js';
import type { TimingResult } from './result.js';

type Findings = Pick<
  TimingResult,
  'maxSlotRate' | 'safeSlotRate' | 'safeLag' | 'safePeriod' | 'host' | 'stalls' | 'run'
>;

/** Why a rate does not hold, or undefined if it does. `refusal` says why it could not even be run. */
export function judge(asked: number, findings: Findings, refusal?: string): string | undefined {
  const cause = refusal ?? causeOfFailure(asked, findings);
  return cause === undefined
    ? findings.run.failure
    : `${formatNumber(asked)} slots/s does not hold: ${cause}`;
}

function causeOfFailure(asked: number, findings: Findings): string | undefined {
  const { maxSlotRate, host, stalls, run } = findings;
  const { underruns, coastedSlots, slowClockHz, name } = run.device;
  const most = `the most is ${formatNumber(maxSlotRate)}`;
  if (underruns > 0) return `${counted(underruns, 'underrun')}; ${most}`;
  if (coastedSlots > 0) return `${name} coasted for ${counted(coastedSlots, 'slot')}; ${most}`;
  if (slowClockHz !== null) return `${name} fell behind real time, so it never ran that fast`;
  if (asked > maxSlotRate && stalls.coverMs === 0) {
    return `${formatNumber(run.device.slots)} slots ran, but a longer run would empty the FIFO; ${most}`;
  }
  if (asked > host.maxSlotRate) return `this machine plans only ${formatNumber(host.maxSlotRate)}`;
  if (stalls.marginMs < 0) {
    const remedy = `the safe rate is ${describeSafeRate(findings)}`;
    return (
      `this machine stalled for ${formatNumber(stalls.worstMs, 1)} ms, and the device can wait only ` +
      `${formatNumber(stalls.coverMs, 1)} ms; ${remedy}`
    );
  }
  return asked > maxSlotRate ? `a trial near that rate had underruns; ${most}` : undefined;
}

export function describeSafeRate({ safeSlotRate, safeLag, safePeriod }: Findings): string {
  if (safeSlotRate === 0) return 'none';
  const flags = [safePeriod && `--period ${safePeriod}`, safeLag && `--lag ${safeLag}`]
    .filter(Boolean)
    .join(' ');
  return `${formatNumber(safeSlotRate)} slots/s${flags && ` with ${flags}`}`;
}
