import { describeChecks, type RunResult } from '../../commands/device/result.js';
import type { DriverRunResult } from '../../commands/device/run-driver.js';
import type { PartialResult } from '../../commands/result.js';
import type { Gap } from '../../control/controller/reconnector.js';
import type { PhaseService } from '../../measure/statistics/figures.js';
import type { PolicyFigures } from '../../scheduling/policies/choice.js';
import { spellSettings } from '../../scheduling/policies/variant.js';
import { counted, formatNumber, formatPercent } from '../../support/format.js';
import type { DarkFigures } from '../../switch/dark-meter.js';
import { troublesOf } from '../troubles.js';

// What the terminal and the page both say of a run.

/** A simulation, with what a run on a device adds to it. */
export type ReportedRun = PartialResult &
  Partial<Omit<RunResult, keyof PartialResult> & Pick<DriverRunResult, 'driver'>>;

export function describeSetup(run: PartialResult): string {
  const { snapshots, deviceFill, ports, lag } = run;
  const policy = `${describePolicy(run)}${snapshots ? ' --snapshots' : ''}${deviceFill ? ' --device-fill' : ''}`;
  const lagged = lag > 0 && !snapshots ? `, lag ${formatNumber(lag)} slots` : '';
  return `${policy} on ${ports} ports, ${describeTraffic(run)}${lagged}`;
}

function describeTraffic({ traffic, trace, load, offeredLoad, seed }: PartialResult): string {
  if (traffic === 'outside') return `traffic from outside, measured load ${formatNumber(load, 3)}`;
  if (!trace) return `${traffic} traffic at load ${formatNumber(load, 6)}, seed ${seed}`;
  if (trace.format !== 'cdf')
    return `${trace.format} trace, busiest port at load ${formatNumber(trace.busiestLoad, 4)}`;
  return `flows from a CDF, load ${formatNumber(load, 4)} asked and ${formatNumber(offeredLoad, 3)} offered, seed ${seed}`;
}

export function describeSnapshots({ frame, lag, policy }: PartialResult): string | undefined {
  if (frame === null) return undefined;
  // These repeat the run, where they were chosen to suit the link.
  const flags = `${policy === 'birkhoff' ? `--period ${frame} ` : ''}--lag ${lag}`;
  return `one every ${formatNumber(frame)} slots, acted on ${formatNumber(lag)} slots later (${flags})`;
}

/** How the batches of a policy that has them went, a sentence each. */
export function describeBatches({ period, periods, backlog, snapshots }: PartialResult): string[] {
  if (period === null || snapshots) return [];
  const rhythm = `one every ${formatNumber(period)} slots`;
  if (!periods || !backlog) return [rhythm];
  const late =
    periods.withLeftover === 0
      ? 'all were served on time'
      : `${formatNumber(periods.withLeftover)} did not finish on time: ${formatNumber(backlog.joined)} cells ` +
        `were served late, at most ${formatNumber(backlog.max)} waiting at one time`;
  return periods.count === 0 ? [rhythm] : [`${formatNumber(periods.count)} served, ${rhythm}`, late];
}

/** The first row is the header. */
export function phaseRows(phases: readonly PhaseService[]): string[][] {
  const rows = phases.map(({ phase, slots, served, wasted }) => [
    phase,
    formatNumber(slots),
    formatNumber(served),
    formatPercent(wasted / (served + wasted)),
  ]);
  return [['phase', 'slots', 'cells served', 'outputs idle'], ...rows];
}

/** The slots a second that really ran, and how they were paced. */
export function paceOf({ device }: Pick<RunResult, 'device'>): { slotRate: number; pace: string } {
  const { slotRate, clockHz, slowClockHz, cycles, slots } = device;
  if (slotRate === null) return { slotRate: (slots * clockHz) / cycles || 0, pace: 'as fast as words came' };
  if (slowClockHz === null) return { slotRate, pace: 'real time' };
  return {
    slotRate: (slotRate * slowClockHz) / clockHz,
    pace: `BEHIND the ${formatNumber(slotRate)} asked for: the clock ran at ${formatNumber(slowClockHz / 1e6, 1)} of ${formatNumber(clockHz / 1e6, 1)} MHz`,
  };
}

type Judged = Pick<RunResult, 'device' | 'mismatch' | 'slots' | 'dropped' | 'frames' | 'reconnects'>;

/** A device can pass every check and still drop frames, so the verdict names such troubles too. */
export function describeVerdict(run: Judged): string {
  const { device, dropped, frames, reconnects } = run;
  const found = reconnects?.filter(({ outcome }) => outcome !== 'ended').length;
  const troubles = troublesOf({ ...device, dropped, frames, reconnects: found });
  return `${describeOutcome(run)}${troubles.length > 0 ? `; the run had ${troubles.join(', ')}` : ''}`;
}

function describeOutcome({ device, mismatch, slots }: Judged): string {
  const checks = describeChecks(device.checks);
  if (device.agreed) {
    return device.checks.includes('departures')
      ? `agreed with the host on ${checks}`
      : `passed what the host can check without seeing the cells: ${checks}`;
  }
  return `passed its checks for ${formatNumber(slots)} slots, and then ${mismatch ? 'DISAGREED' : 'was LOST'}`;
}

export function describeGaps(gaps: readonly Gap[]): string {
  if (gaps.length === 0) return 'the device was never out of touch';
  const seconds = gaps.map(({ seconds }) => seconds);
  const [all, longest] = [seconds.reduce((sum, more) => sum + more), Math.max(...seconds)];
  const restarts = gaps.filter(({ outcome }) => outcome === 'restarted').length;
  return `${formatNumber(all, 1)} s in all, the longest ${formatNumber(longest, 1)} s; ${counted(restarts, 'restart')}`;
}

/** The first row is the header. */
export function gapRows(gaps: readonly Gap[]): string[][] {
  const rows = gaps.map(({ time, slot, seconds, outcome, underruns, lostCells, lostFrames, cause }) => [
    // What follows a semicolon is advice, which comes too late here.
    `${time.slice(0, 19).replace('T', ' ')}, ${cause.split(';')[0].replace(/^lost \S+: /, '')}`,
    formatNumber(slot),
    formatNumber(seconds, 1),
    outcome,
    ...[underruns, lostCells, lostFrames].map((count) => formatNumber(count)),
  ]);
  return [
    ['began (UTC), and why', 'slot', 'seconds', 'outcome', 'underruns', 'cells lost', 'frames lost'],
    ...rows,
  ];
}

/** The policy as one would ask for it again, such as "round-robin:hold=50 --reconfig 20". */
function describePolicy({
  policy,
  policySettings,
  fill,
  iterations,
  bounded,
  reconfig,
}: PolicyFigures): string {
  return [
    policy + spellSettings(policySettings),
    fill && '--fill',
    iterations && `--iterations ${iterations}`,
    bounded && '--bounded',
    reconfig !== null && `--reconfig ${reconfig}`,
  ]
    .filter(Boolean)
    .join(' ');
}

export function darkRows({ reconfigurations, darkShare }: DarkFigures): [label: string, text: string][] {
  if (reconfigurations === null || darkShare === null) return [];
  const changes = counted(reconfigurations, 'reconfiguration');
  return [['dark', `${formatPercent(darkShare)} of the slots, in ${changes}`]];
}
