import { type Status, unwrapStatus } from '../../../wire/protocol/reports.js';
import { explainDigest, type Visit } from '../digest-search.js';
import { compareCounts, type Dispute, findMismatch, type Mismatch } from '../mismatch.js';
import { Readback } from '../readback.js';
import { ClockMeter, compareClocks } from './clocks.js';
import { LoggedRun } from './logged-run.js';
import { Replay } from './replay.js';
import { SnapshotChecks } from './snapshot-checks.js';

export interface VerifyResult {
  ports: number;
  clockHz: number;
  /** The device's clock against the host's timestamps, or null if the run was too short to tell. */
  measuredClockHz: number | null;
  /** Statuses that agreed with the model, and the slots that they cover. */
  reports: number;
  slots: number;
  /** Snapshots that passed. */
  snapshots: number;
  /** False for a snapshot run with cells from the pins, whose counts can only be held against each other. */
  arrivalsKnown: boolean;
  underruns: number;
  /** Lines from the device that failed their CRC, and so say nothing. */
  damagedLines: number;
  /** The log holds every VOQ's length at the end. A run that lost its device has not. */
  queuesChecked: boolean;
  passed: boolean;
  mismatch?: Mismatch;
  failure?: string;
}

export interface VerifyHooks {
  warn?(message: string): void;
  progress?(slots: number): void;
}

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

/** Takes a log's reports in order, and keeps the first that the model disagrees with. */
class Verifier {
  damagedLines = 0;
  readonly readback: Readback;
  private readonly replay: Replay;
  private readonly snapshots?: SnapshotChecks;
  private reports = 0;
  private agreed?: Status;
  private last?: Status;
  private dispute?: Dispute;
  private readonly clock = new ClockMeter();

  constructor(
    private readonly log: LoggedRun,
    private readonly hooks: VerifyHooks,
  ) {
    this.readback = new Readback(log.identity.ports);
    this.replay = new Replay(log);
    if (log.settings().snapshots) this.snapshots = new SnapshotChecks(log, this.replay);
  }

  /** False if the model cannot follow any further. After a dispute it follows on, to compare the queues. */
  checkStatus(raw: Status, time: number, row: number): boolean {
    const { replay, last } = this;
    if (!raw.greeted) return this.endAt(row, 'the device was reset');
    const status = unwrapStatus(raw, last);
    // The cable repeated an older line.
    if (last && status.cycle < last.cycle && status.slot <= last.slot) return true;
    this.snapshots?.checkThrough(status.slot);
    this.dispute ??= this.snapshots?.dispute;
    const lacks = status.slot < replay.slot ? 'words' : replay.advanceTo(status.slot);
    if (lacks === 'arrivals') return this.endAt(row, 'the log lacks the arrivals of these last slots');

    const cause = lacks
      ? 'it reports a count of slots that its words do not allow'
      : (this.compareCounts(raw) ?? compareClocks(status, replay));
    if (cause) {
      this.dispute ??= this.disputeOver(status, `${cause} (line ${row})`);
    } else if (!this.dispute) {
      this.reports++;
      this.agreed = status;
    }
    this.clock.note(status, time);
    this.last = status;
    this.hooks.progress?.(status.slot);
    return !lacks;
  }

  result(): VerifyResult {
    const { log, replay, readback, snapshots, last, arrivalsKnown } = this;
    if (last && readback.complete) snapshots?.checkEnd(last, readback.lengths());
    const dispute = this.dispute ?? snapshots?.dispute;
    const mismatch = arrivalsKnown
      ? findMismatch(
          'the device disagrees with the model',
          dispute,
          replay.slot,
          readback.compare(replay.lengths()),
        )
      : findMismatch('the device contradicts itself', dispute, replay.slot, []);
    const failure =
      mismatch?.message ?? (this.reports === 0 ? `${log.path} has no status to check` : undefined);
    return {
      ports: log.identity.ports,
      clockHz: log.identity.clockHz,
      measuredClockHz: this.clock.hertz,
      reports: this.reports,
      slots: this.agreed?.slot ?? 0,
      snapshots: snapshots?.passed ?? 0,
      arrivalsKnown,
      underruns: replay.timerStep === 0 ? 0 : (this.agreed?.waits ?? 0),
      damagedLines: this.damagedLines,
      queuesChecked: readback.complete,
      passed: failure === undefined,
      ...(mismatch && { mismatch }),
      ...(failure !== undefined && { failure }),
    };
  }

  close(): void {
    this.replay.close();
    this.snapshots?.close();
  }

  private get arrivalsKnown(): boolean {
    return !this.snapshots?.consistency;
  }

  private compareCounts(raw: Status): string | undefined {
    if (!this.arrivalsKnown) return undefined;
    const { counts, queueSum } = this.replay;
    const sumDiffers = this.snapshots && (raw.queueSum ?? 0n) !== queueSum;
    return compareCounts(raw, counts) ?? (sumDiffers ? 'its sum of the queue differs' : undefined);
  }

  private endAt(row: number, reason: string): false {
    this.hooks.warn?.(`${this.log.path}, line ${row}: ${reason}, so the check ends here`);
    return false;
  }

  private disputeOver({ slot: toSlot, digest }: Status, cause: string): Dispute {
    const fromSlot = this.agreed?.slot ?? 0;
    const stretch = {
      ports: this.log.identity.ports,
      slots: toSlot - fromSlot,
      difference: this.arrivalsKnown ? digest ^ this.replay.counts.digest : 0,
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
