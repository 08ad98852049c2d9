import { formatNumber } from '../../../support/format.js';
import { plannedSlot } from '../../../wire/protocol/planned-slot.js';
import type { Status } from '../../../wire/protocol/reports.js';
import type { Snapshot } from '../../../wire/protocol/snapshot-reader.js';
import type { Word } from '../../../wire/protocol/words.js';
import { compareCounts, type Dispute, type SuspectVoq, suspects } from '../mismatch.js';
import { wrongLengths } from '../readback.js';
import { ConsistencyChecker } from '../snapshots/consistency-checker.js';
import type { LoggedRun } from './logged-run.js';
import type { Replay } from './replay.js';

/** Holds a log's snapshots against the model or, if the log lacks the arrivals, against each other. */
export class SnapshotChecks {
  passed = 0;
  dispute?: Dispute;
  private readonly consistency: ConsistencyChecker;
  private readonly snapshots: Generator<Snapshot, void>;
  private readonly words: Generator<Word, void>;
  private upcoming?: Snapshot;
  private slotsInWords = 0;
  private lastSlot = 0;

  constructor(
    private readonly log: LoggedRun,
    private readonly replay?: Replay,
  ) {
    this.consistency = new ConsistencyChecker(log.identity, log.settings.deviceFill);
    this.snapshots = log.snapshots();
    this.words = log.words();
  }

  /** Checks the snapshots of the first `slot` slots. The model must not have passed any of them. */
  checkThrough(slot: number): void {
    while (!this.dispute) {
      this.upcoming ??= this.snapshots.next().value ?? undefined;
      if (!this.upcoming || this.upcoming.slot > slot) return;
      this.dispute = this.check(this.upcoming);
      if (!this.dispute) this.passed++;
      this.upcoming = undefined;
    }
  }

  /** Takes the queues that were read back from the stopped device as one more snapshot. */
  checkEnd({ queueSum = 0n, ...counts }: Status, lengths: Int32Array): void {
    if (this.replay || this.dispute) return;
    while (this.slotsInWords < plannedSlot(counts)) if (!this.takeWord()) return;
    this.consistency.accept({ ...counts, queueSum, lengths });
    this.dispute = this.consistency.dispute;
  }

  close(): void {
    this.snapshots.return();
    this.words.return();
  }

  private check(snapshot: Snapshot): Dispute | undefined {
    const { consistency, replay, lastSlot: fromSlot } = this;
    this.lastSlot = snapshot.slot;
    const over = (cause: string, voqs: SuspectVoq[] = []): Dispute => ({
      cause: `snapshot ${formatNumber(this.passed)} ${cause}`,
      fromSlot,
      toSlot: snapshot.slot,
      explain: () => voqs,
    });
    let word = this.takeWord();
    while (word && !word.marked) word = this.takeWord();
    if (!word || this.slotsInWords !== plannedSlot(snapshot)) return over('does not follow its marked word');
    if (this.log.settings.tables && !snapshot.arrivals) return over('lacks its arrivals');
    if (!replay) return consistency.accept(snapshot) ? undefined : consistency.dispute;

    replay.advanceTo(snapshot.slot);
    const voqs = wrongLengths(snapshot.lengths, replay.lengths());
    const cause = compareCounts({ ...snapshot, digest: replay.counts.digest }, replay.counts);
    if (cause || voqs.length > 0) return over(cause ? `differs: ${cause}` : 'differs', voqs);
    const miscounted = wrongArrivals(snapshot, replay);
    if (miscounted.length > 0) return over('has wrong arrivals', miscounted);
    return snapshot.queueSum === replay.queueSum ? undefined : over('has a wrong sum of the queue');
  }

  private takeWord(): Word | undefined {
    const { value: word } = this.words.next();
    if (!word) return undefined;
    this.slotsInWords += word.slots;
    if (!this.replay) this.consistency.noteSpan(word);
    return word;
  }
}

function wrongArrivals({ arrivals }: Snapshot, replay: Replay): SuspectVoq[] {
  if (!arrivals) return [];
  const due = replay.arrivalCounts();
  return suspects(
    due.length,
    (voq) =>
      arrivals[voq] !== due[voq] && `counts ${formatNumber(arrivals[voq])}, not ${formatNumber(due[voq])}`,
  );
}
