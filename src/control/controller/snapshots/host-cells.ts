import type { SlotRecord } from '../../../switch/cells.js';
import { sliceSpan } from '../../../switch/span.js';
import type { Identity } from '../../../wire/protocol/reports.js';
import { cellsByOutput, type Word } from '../../../wire/protocol/words.js';
import type { Job } from '../job.js';
import type { SnapshotFeed } from './feed.js';
import { Mirror } from './mirror.js';

/** Cuts spans into words that carry the host's cells. The mirror draws those, so here it runs ahead of the device. */
export class HostCells {
  readonly mirror: Mirror;
  finished = false;
  private word?: Word;
  /** The switch has been empty from this slot on. */
  private idleFrom = 0;

  constructor(
    private readonly job: Job,
    identity: Identity,
    private readonly feed: SnapshotFeed,
  ) {
    this.mirror = new Mirror(job, identity, (record) => this.pack(record, identity.ports));
  }

  /** Adds one slot to the words. False at the run's end, and while a snapshot must come first. */
  step(): boolean {
    const { job, feed, mirror } = this;
    const { engine, player } = mirror;
    if (engine.slot >= job.slots || (job.slots === Infinity && engine.drained)) {
      this.flush(false);
      this.finished = true;
      return false;
    }
    if (engine.slot >= player.end) {
      this.skipIdle();
      const span = feed.next(job.slots);
      if (!span) return false;
      mirror.spans.push(span);
    }
    mirror.step();
    if (engine.queues.total > 0) this.idleFrom = engine.slot + 1;
    if (engine.slot === player.end) this.flush(player.span.marked);
    return true;
  }

  /**
   * Cells can only arrive in the first slot of a word, so they start a new one. A play of a table carries none, so
   * here a table is sent a slot at a time.
   */
  private pack(record: SlotRecord, ports: number): void {
    const { span, end } = this.mirror.player;
    const cells = cellsByOutput(record, ports);
    if (cells || span.table) this.flush(false);
    this.word ??= { ...sliceSpan(span, record.slot - end + span.slots, 0), table: undefined, cells };
    this.word.slots++;
  }

  private flush(marked: boolean): void {
    if (this.word) this.feed.send({ ...this.word, marked });
    this.word = undefined;
  }

  /** Only lockstep leaves the host free to skip: a slot clock does not wait. */
  private skipIdle(): void {
    const { traffic, slots, slotRate, onMatching } = this.job;
    const { engine } = this.mirror;
    if (!traffic.nextSlot || slotRate !== undefined || onMatching) return;
    const skipped = this.feed.planner.skipIdle(this.idleFrom, Math.min(traffic.nextSlot(engine.slot), slots));
    if (skipped > 0) engine.skipIdle(engine.slot + skipped);
  }
}
