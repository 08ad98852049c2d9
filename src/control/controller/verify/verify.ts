import { LoggedRun } from './logged-run.js';
import type { VerifyHooks, VerifyResult } from './result.js';
import { Verifier } from './verifier.js';

/** Replays a wire log against the cycle model, and checks the counts and clocks of every report in it. */
export function verify(path: string, hooks: VerifyHooks = {}): VerifyResult {
  const log = new LoggedRun(path);
  const verifier = new Verifier(log, hooks);
  try {
    const onCut = (row: number): void =>
      hooks.warn?.(`${path} is cut off in line ${row}; the rest is checked`);
    for (const { report, time, row } of log.reports(onCut)) {
      if (!report) verifier.damagedLines++;
      else if (report.kind === 'queues') verifier.readback.add(report);
      else if (report.kind === 'status' && !verifier.checkStatus(report, time, row)) break;
    }
    return verifier.result();
  } finally {
    verifier.close();
  }
}
