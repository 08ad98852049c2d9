import { once } from 'node:events';
import type { Command } from 'commander';
import { checkOptions } from '../commands/options/check.js';
import type { VerifyResult } from '../control/controller/verify/verify.js';
import { RunError } from '../support/errors.js';
import { counted, formatNumber } from '../support/format.js';
import { withWarnings } from '../support/warnings.js';
import { readWireLog } from '../wire/link/wire-log.js';
import { decodeCommand } from '../wire/protocol/commands.js';
import { describeCommand, describeReport } from '../wire/protocol/describe.js';
import { decodeReport } from '../wire/protocol/reports.js';
import { addCommand } from './command.js';
import { printResult, table, warn } from './output.js';
import { Progress } from './progress.js';

const EXAMPLES = `
Examples:
  xbarctl run --slots 2000 --record wire.log
  xbarctl verify wire.log`;

export function addVerifyCommand(program: Command): void {
  addCommand(program, 'verify', {
    description: 'check a recorded wire log against the cycle model',
    examples: EXAMPLES,
    async action(given, [path]) {
      const { options } = checkOptions('verify', given);
      if (options.print) await printLog(path);
      const { verify } = await import('../control/controller/verify/verify.js');
      const progress = new Progress('slots');
      const result = await withWarnings({ warn, progress: progress.update }, async (hooks) =>
        verify(path, hooks),
      );
      progress.clear();
      printResult(result, options.json, describeVerification);
      if (result.failure !== undefined) throw new RunError(result.failure);
    },
  }).argument('<log>', 'a file from run --record');
}

async function printLog(path: string): Promise<void> {
  let ports = 0;
  for (const { time, direction, line } of readWireLog(path)) {
    const command = direction === '>' ? decodeCommand(line) : undefined;
    const report = direction === '<' ? decodeReport(line, ports) : undefined;
    if (report?.kind === 'identity') ports = report.ports;
    const text =
      (command && describeCommand(command)) ?? (report && describeReport(report)) ?? `damaged: ${line}`;
    if (!process.stdout.write(`${time.toFixed(3).padStart(10)} ms ${direction} ${text}\n`)) {
      await once(process.stdout, 'drain');
    }
  }
}

function describeVerification(result: VerifyResult): string {
  const { ports, clockHz, measuredClockHz, reports, snapshots, slots, underruns, damagedLines } = result;
  const { slotClocks, coastedSlots, restarts } = result;
  const mishaps = [
    counted(underruns, 'underrun'),
    ...(coastedSlots > 0 ? [counted(coastedSlots, 'coasted slot')] : []),
    ...(restarts > 0 ? [counted(restarts, 'restart')] : []),
  ].join(', ');
  const measured = measuredClockHz === null ? '' : `, measured ${formatNumber(measuredClockHz)} Hz`;
  const checked =
    counted(reports, 'report') + (snapshots > 0 ? ` and ${counted(snapshots, 'snapshot')}` : '');
  const rows = [
    ['device', `${ports} ports, ${formatNumber(clockHz)} Hz${measured}`],
    ['checked', `${checked} over ${formatNumber(slots)} slots, with ${mishaps}`],
    ['skipped', counted(damagedLines, 'damaged line')],
    ['counts', result.countsPassed ? `passed: ${describeScope(result)}` : 'FAILED'],
    [
      'timing',
      `${result.timingPassed ? 'passed' : 'FAILED'}: held to the announced ${counted(slotClocks, 'clock')} a slot`,
    ],
    ['verdict', result.passed ? 'PASS' : 'FAIL'],
  ];
  return table(rows, 'left');
}

function describeScope({ arrivalsKnown, queuesChecked }: VerifyResult): string {
  const agreement = arrivalsKnown
    ? `the model agrees on counts${queuesChecked ? ' and final queues' : ''}`
    : 'each snapshot follows from the last; the log has no arrivals to replay';
  return queuesChecked ? agreement : `${agreement}; the log has no final queues`;
}
