import { type PlannedSpan, SnapshotPlanner } from '../../../scheduling/snapshots/planner.js';
import type { SnapshotSetup } from '../../../scheduling/snapshots/scheduler.js';
import { RunError } from '../../../support/errors.js';
import { formatNumber } from '../../../support/format.js';
import { plannedSlot } from '../../../wire/protocol/planned-slot.js';
import type { Report } from '../../../wire/protocol/reports.js';
import type { Snapshot } from '../../../wire/protocol/snapshot-reader.js';
import { MOST_SLOTS_A_WORD, type Word } from '../../../wire/protocol/words.js';
import type { Connection } from '../connection.js';
import { ArrivalCounts } from './arrival-counts.js';
import { SnapshotReceiver } from './receiver.js';

/** Spans to plan before the link has its turn. A table is slow to plan, so the link has one after each. */
export const SPANS_AT_ONCE = 64;

/** Closes the loop: the planner's spans go to the device, and its snapshots come back to the planner. */
export class SnapshotFeed {
  readonly planner: SnapshotPlanner;
  private readonly receiver: SnapshotReceiver;
  private readonly arrivals?: ArrivalCounts;
  private slotsSent = 0;
  /** The slots of snapshots that the planner did not ask for. */
  private readonly unplannedSlots = new Set<number>();

  constructor(
    private readonly connection: Connection,
    setup: SnapshotSetup,
    private readonly emit: (word: Word) => void,
  ) {
    this.planner = new SnapshotPlanner(setup);
    this.receiver = new SnapshotReceiver(connection);
    if (setup.tableWords) this.arrivals = new ArrivalCounts(setup.ports ** 2);
  }

  get room(): number {
    return this.receiver.room;
  }

  /** The next span, which fits a word and ends by `end`. Undefined if a snapshot must come first. */
  next(end: number): PlannedSpan | undefined {
    const { planner, receiver } = this;
    return receiver.room === 0 ? undefined : planner.next(Math.min(end, planner.slot + MOST_SLOTS_A_WORD));
  }

  /** With `forceSnapshot`, the word ends in a snapshot even if the planner needs none there. */
  send(word: Word, forceSnapshot = false): void {
    this.slotsSent += word.slots;
    if (forceSnapshot && !word.marked) this.unplannedSlots.add(this.slotsSent);
    const marked = word.marked || forceSnapshot;
    if (marked) this.receiver.due.push(this.slotsSent);
    this.emit({ ...word, marked });
  }

  /** Shows `visit` each snapshot that a report completes, and says whether a period is planned from it. */
  take(report: Report, visit: (snapshot: Snapshot, isPlanned: boolean) => void): void {
    for (const { snapshot, dueAt } of this.receiver.take(report)) {
      if (plannedSlot(snapshot) !== dueAt) {
        const [taken, due] = [plannedSlot(snapshot), dueAt].map((slot) => formatNumber(slot));
        throw new RunError(
          `${this.connection.port.link.name} took a snapshot after ${taken} slots, not ${due}`,
        );
      }
      const isPlanned = !this.unplannedSlots.delete(dueAt);
      this.arrivals?.add(snapshot);
      if (isPlanned) this.planner.onSnapshot(snapshot.lengths, this.arrivals?.take());
      visit(snapshot, isPlanned);
    }
  }

  /** Whether every snapshot of the first `slot` slots has come. */
  hasReached(slot: number): boolean {
    return slot < (this.receiver.due[0] ?? Infinity);
  }
}
