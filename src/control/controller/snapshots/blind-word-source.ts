import type { SnapshotObserver } from '../../../measure/statistics/snapshot-statistics.js';
import type { PlannedSpan } from '../../../scheduling/snapshots/planner.js';
import type { SnapshotSetup } from '../../../scheduling/snapshots/scheduler.js';
import { CellList } from '../../../switch/cells.js';
import { type Span, sliceSpan, writeStep } from '../../../switch/span.js';
import { plannedSlot } from '../../../wire/protocol/planned-slot.js';
import type { Report, Status } from '../../../wire/protocol/reports.js';
import type { Snapshot } from '../../../wire/protocol/snapshot-reader.js';
import type { Word } from '../../../wire/protocol/words.js';
import type { Connection } from '../connection.js';
import type { Job } from '../job.js';
import { type Dispute, findMismatch, type Mismatch } from '../mismatch.js';
import type { Readback } from '../readback.js';
import type { WordSource } from '../word-source.js';
import { ConsistencyChecker } from './consistency-checker.js';
import { SnapshotFeed, SPANS_AT_ONCE } from './feed.js';
import { SpotCheck } from './spot-check.js';

/** A snapshot run whose cells enter at the pins. The host sees none of them, and does no work by the slot. */
export class BlindWordSource implements WordSource {
  private readonly feed: SnapshotFeed;
  private readonly consistency: ConsistencyChecker;
  private readonly spotCheck = new SpotCheck();
  /** Where the words end, once a snapshot has shown that the trace has drained. */
  private drainedEnd = Infinity;
  /** The slots before this one have been read from the trace. */
  private traceSlot = 0;

  constructor(
    private readonly connection: Connection,
    private readonly job: Job,
    private readonly setup: SnapshotSetup,
    private readonly observer: SnapshotObserver,
    emit: (word: Word) => void,
  ) {
    this.feed = new SnapshotFeed(connection, setup, emit);
    this.consistency = new ConsistencyChecker(connection.identity, setup.deviceFill);
  }

  get finished(): boolean {
    return this.feed.planner.slot >= this.end;
  }

  get confirmed(): number {
    return this.consistency.last.slot;
  }

  get lengths(): Int32Array {
    return this.consistency.last.lengths;
  }

  get dispute(): Dispute | undefined {
    return this.consistency.dispute;
  }

  plan(): boolean {
    const { feed, end } = this;
    const { warmup } = this.observer;
    for (let count = 0; count < SPANS_AT_ONCE; count++) {
      const start = feed.planner.slot;
      const span = start < end && feed.next(start < warmup ? Math.min(warmup, end) : end);
      if (!span) return false;
      this.showMatchings(span, start);
      this.send(span, feed.planner.slot === warmup);
      if (span.table) break;
    }
    return true;
  }

  take(report: Report): void {
    this.feed.take(report, (snapshot, isPlanned) => {
      this.confirm(snapshot, isPlanned);
      if (!isPlanned) return;
      // Arrivals show a stuck crosspoint by themselves.
      if (!snapshot.arrivals) this.spotCheck.onPeriod(snapshot.lengths);
      // The periods before the one that needs this snapshot may be sent already, so the run ends there.
      if (this.end === Infinity && this.hasDrained(snapshot))
        this.drainedEnd = plannedSlot(snapshot) + this.setup.lag;
    });
  }

  check(): boolean {
    return false;
  }

  hasReached(slot: number): boolean {
    return this.feed.hasReached(slot);
  }

  audit(name: string, slot: number, readback?: Readback): Mismatch | undefined {
    const { queueSum = 0n, ...counts } = this.connection.status as Status;
    if (readback) this.confirm({ ...counts, queueSum, lengths: readback.lengths() }, false);
    return findMismatch(`${name} contradicts itself`, this.dispute, slot, []);
  }

  /** The slots to send words for. Those that the device has coasted count towards the job's length. */
  private get end(): number {
    return Math.min(this.job.slots - (this.connection.status?.coasted ?? 0), this.drainedEnd);
  }

  private send(span: PlannedSpan, endsWarmup: boolean): void {
    const { feed, consistency } = this;
    const cuts = feed.room > 2 ? this.spotCheck.cutsIn(span) : [];
    let from = 0;
    for (const to of new Set([...cuts, span.slots])) {
      const piece = { ...sliceSpan(span, from, to - from), marked: span.marked && to === span.slots };
      consistency.noteSpan(piece);
      feed.send(piece, cuts.includes(to) || endsWarmup);
      from = to;
    }
  }

  private confirm(snapshot: Snapshot, endsPeriod: boolean): void {
    if (!this.consistency.accept(snapshot)) return;
    this.setup.darkMeter?.advance(snapshot.slot);
    this.observer.onSnapshot(snapshot, endsPeriod);
  }

  /** The job's traffic is the trace that is said to feed the pins. It serves only to know when that ends. */
  private hasDrained({ slot, lengths }: Snapshot): boolean {
    const { traffic } = this.job;
    const ignored = new CellList();
    for (;;) {
      const next = traffic.nextSlot?.(this.traceSlot) ?? slot;
      if (next >= slot) return next === Infinity && lengths.every((length) => length === 0);
      ignored.clear();
      traffic.arrivals(next, ignored);
      this.traceSlot = next + 1;
    }
  }

  private showMatchings(span: Span, start: number): void {
    const { onMatching } = this.job;
    if (!onMatching) return;
    const schedule = new Int32Array(this.setup.ports);
    for (let step = 0; step < span.slots; step++) {
      writeStep(span, step, schedule);
      onMatching(start + step, schedule);
    }
  }
}
