import type { CheckResult, Difference, Fault, TrialFigures } from '../commands/check/result.js';
import { counted, formatMegahertz, formatNumber, formatPercent } from '../support/format.js';
import { table } from './output.js';

export function describeCheck(result: CheckResult): string {
  const { policy, ports, trials, firstDifference, fault } = result;
  return [
    `${policy} on ${ports} ports`,
    describeTrials(trials),
    firstDifference && describeScene(firstDifference),
    fault && describeScene(fault),
    table(conclusions(result), 'left'),
  ]
    .filter(Boolean)
    .join('\n\n');
}

function describeTrials(trials: TrialFigures[]): string {
  const rate = (value: number | null): string => value?.toFixed(3) ?? '-';
  // Rounded down, so that 100% means always.
  const share = (value: number | null): string =>
    value === null ? '-' : formatPercent(Math.floor(value * 1000) / 1000);
  return table([
    ['trial', 'slots', 'offered', 'carried', 'maximal', 'longest wait'],
    ...trials.map(({ traffic, slots, offered, throughput, maximal, longestWait }) => [
      traffic,
      formatNumber(slots),
      rate(offered),
      rate(throughput),
      share(maximal),
      formatNumber(longestWait?.slots ?? 0),
    ]),
  ]);
}

function describeScene(scene: Fault | Difference): string {
  const { traffic, slot, requests } = scene;
  const title = `slot ${formatNumber(slot)} of the ${traffic} trial`;
  if (requests.every((outputs) => outputs.length === 0)) return `${title} had no request`;
  const header = ['input', 'requested outputs'];
  const rows = requests.map((outputs, input) => [`${input}`, outputs.join(' ') || '-']);
  if ('grant' in scene) {
    header.push('grant', 'expected');
    for (const [input, row] of rows.entries()) {
      const [grant, expected] = [scene.grant[input], scene.expected[input]];
      row.push(`${grant ?? '-'}`, `${expected ?? '-'}`, grant === expected ? '' : '<- differs');
    }
  }
  return `${title}:\n${table([header, ...rows], 'left')}`;
}

function conclusions(result: CheckResult): string[][] {
  const { trials, clocks, timing, against, firstDifference, fault, waves, failures } = result;
  const slots = counted(
    trials.reduce((sum, trial) => sum + trial.slots, 0),
    'slot',
  );
  const rows: string[][] = [];
  if (!fault) rows.push(['grants', `a matching of requested pairs in all ${slots}`]);
  if (against && !firstDifference && !fault) rows.push(['against', `the same as ${against} in all of them`]);
  if (clocks)
    rows.push([
      'clocks',
      `${formatNumber(clocks.mean, 2)} for a decision, and ${formatNumber(clocks.max)} at most`,
    ]);
  if (timing) rows.push(['timing', describeTiming(timing)]);
  if (waves) {
    const { file, traffic, slot, nanoseconds } = waves;
    rows.push([
      'waves',
      `${file}; slot ${formatNumber(slot)} of the ${traffic} trial begins at ${formatNumber(nanoseconds)} ns`,
    ]);
  }
  const verdicts = result.passed ? ['PASS'] : failures.map((failure) => `FAIL: ${failure}`);
  return [...rows, ...verdicts.map((verdict, index) => [index === 0 ? 'verdict' : '', verdict])];
}

function describeTiming({
  clockHz,
  maxSlotRate,
  clocksInSlot,
  fits,
}: NonNullable<CheckResult['timing']>): string {
  const most = `${formatMegahertz(clockHz)} allows ${formatNumber(maxSlotRate)} slots a second`;
  if (clocksInSlot === null) return most;
  return `a decision ${fits ? 'fits' : 'does not fit'} in a slot of ${counted(clocksInSlot, 'clock')}; ${most}`;
}
