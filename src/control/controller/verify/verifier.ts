import type { LogEntry } from '../../../wire/link/wire-log.js';
import { type Status, unwrapStatus } from '../../../wire/protocol/reports.js';
import { explainDigest, type Visit } from '../digest-search.js';
import { compareCounts, type Dispute, findMismatch, type Mismatch } from '../mismatch.js';
import { Readback } from '../readback.js';
import { ClockChecks, paceOf } from './clocks.js';
import type { LoggedRun } from './logged-run.js';
import { Replay } from './replay.js';
import { SnapshotChecks } from './snapshot-checks.js';
import { TOO_MANY_SLOTS, WordAccount } from './word-account.js';

/** The figures of one run, as `VerifyResult` explains them, and its first fault of each kind. */
export interface RunVerdict {
  ports: number;
  clockHz: number;
  measuredClockHz: number | null;
  slotClocks: number;
  reports: number;
  slots: number;
  snapshots: number;
  arrivalsKnown: boolean;
  coastedSlots: number;
  underruns: number;
  damagedLines: number;
  queuesChecked: boolean;
  wrongCounts?: Mismatch;
  wrongTiming?: Mismatch;
}

export interface VerifyHooks {
  warn?(message: string): void;
  progress?(slots: number): void;
}

export function verifyRun(log: LoggedRun, hooks: VerifyHooks): RunVerdict {
  const verifier = new Verifier(log, hooks);
  try {
    for (const entry of log.reports()) {
      const { report } = entry;
      if (!report) verifier.damagedLines++;
      else if (report.kind === 'queues') verifier.readback.add(report);
      else if (report.kind === 'status' && !verifier.checkStatus(report, entry)) break;
    }
    return verifier.verdict();
  } finally {
    verifier.close();
  }
}

/** Takes a log's reports in order, and keeps the first that the model disagrees with. */
class Verifier {
  damagedLines = 0;
  readonly readback: Readback;
  /** Without it, the device can only be held to its own reports. */
  private readonly replay?: Replay;
  private readonly account: WordAccount;
  private readonly snapshots?: SnapshotChecks;
  private reports = 0;
  private agreed?: Status;
  private last?: Status;
  private dispute?: Dispute;
  private readonly clocks: ClockChecks;

  constructor(
    private readonly log: LoggedRun,
    private readonly hooks: VerifyHooks,
  ) {
    this.readback = new Readback(log.identity.ports);
    this.clocks = new ClockChecks(paceOf(log.identity, log.settings));
    this.account = new WordAccount(log);
    if (log.canBeReplayed) this.replay = new Replay(log);
    if (log.settings.snapshots) this.snapshots = new SnapshotChecks(log, this.replay);
  }

  /** False if the model cannot follow any further. After a dispute it follows on, to compare the queues. */
  checkStatus(raw: Status, entry: LogEntry): boolean {
    const { row } = entry;
    const { replay, last } = this;
    if (!raw.greeted) return this.endAt(row, 'the device was reset');
    const status = unwrapStatus(raw, last);
    // The cable repeated an older line.
    if (last && status.cycle < last.cycle && status.slot <= last.slot) return true;
    this.snapshots?.checkThrough(status.slot);
    this.dispute ??= this.snapshots?.dispute;
    const impossible = this.account.check(status);
    const lacks = impossible ? undefined : replay?.advanceTo(status.slot);
    if (lacks === 'arrivals') return this.endAt(row, 'the log lacks the arrivals of these last slots');

    const isLost = impossible !== undefined || lacks !== undefined;
    const cause = impossible ?? (lacks ? TOO_MANY_SLOTS : this.compareCounts(raw));
    if (cause) {
      this.dispute ??= this.disputeOver(status, `${cause} (line ${row})`);
    } else if (!this.dispute) {
      this.reports++;
      this.agreed = status;
    }
    // A count of slots that cannot be says nothing about the clocks.
    if (!isLost) this.clocks.note(status, entry);
    if (!isLost) this.last = status;
    this.hooks.progress?.(status.slot);
    return !isLost;
  }

  verdict(): RunVerdict {
    const { log, replay, readback, snapshots, clocks, last } = this;
    if (clocks.straysFrom(log.identity.clockHz)) {
      this.hooks.warn?.(
        "by the host's timestamps, the device's clock does not run at the rate that it claims",
      );
    }
    if (last && readback.complete) snapshots?.checkEnd(last, readback.lengths());
    const dispute = this.dispute ?? snapshots?.dispute;
    const wrongCounts = replay
      ? findMismatch(
          'the device disagrees with the model',
          dispute,
          replay.slot,
          readback.compare(replay.lengths()),
        )
      : findMismatch('the device contradicts itself', dispute, last?.slot ?? 0, []);
    return {
      ports: log.identity.ports,
      clockHz: log.identity.clockHz,
      measuredClockHz: clocks.hertz,
      slotClocks: clocks.pace.slotClocks,
      reports: this.reports,
      slots: this.agreed?.slot ?? 0,
      snapshots: snapshots?.passed ?? 0,
      arrivalsKnown: replay !== undefined,
      coastedSlots: this.agreed?.coasted ?? 0,
      underruns: log.settings.timerStep === 0 ? 0 : (this.agreed?.waits ?? 0),
      damagedLines: this.damagedLines,
      queuesChecked: readback.complete,
      wrongCounts,
      wrongTiming: findMismatch('the device does not keep the time that it announced', clocks.dispute, 0, []),
    };
  }

  close(): void {
    this.account.close();
    this.replay?.close();
    this.snapshots?.close();
  }

  private compareCounts(raw: Status): string | undefined {
    if (!this.replay) return undefined;
    const { counts, queueSum } = this.replay;
    const sumDiffers = this.snapshots && (raw.queueSum ?? 0n) !== queueSum;
    return compareCounts(raw, counts) ?? (sumDiffers ? 'its sum of the queue differs' : undefined);
  }

  private endAt(row: number, reason: string): false {
    this.hooks.warn?.(`${this.log.path}, line ${row}: ${reason}, so the check of this run ends here`);
    return false;
  }

  private disputeOver({ slot: toSlot, digest }: Status, cause: string): Dispute {
    const fromSlot = this.agreed?.slot ?? 0;
    const stretch = {
      ports: this.log.identity.ports,
      slots: toSlot - fromSlot,
      difference: this.replay ? digest ^ this.replay.counts.digest : 0,
      visits: () => visitsBetween(this.log, fromSlot, toSlot),
    };
    return { cause, fromSlot, toSlot, explain: () => explainDigest(stretch) };
  }
}

/** The model cannot go back, so this replays the log from its start. */
function visitsBetween(log: LoggedRun, fromSlot: number, toSlot: number): Visit[] {
  const replay = new Replay(log);
  try {
    replay.advanceTo(fromSlot);
    return replay.visitsUntil(toSlot);
  } finally {
    replay.close();
  }
}
