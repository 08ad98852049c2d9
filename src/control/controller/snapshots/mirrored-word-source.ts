import type { SnapshotSetup } from '../../../scheduling/snapshots/scheduler.js';
import type { Report } from '../../../wire/protocol/reports.js';
import type { Word } from '../../../wire/protocol/words.js';
import type { Connection } from '../connection.js';
import type { Job } from '../job.js';
import type { Dispute, Mismatch } from '../mismatch.js';
import { SLOTS_AT_ONCE } from '../planner.js';
import type { Readback } from '../readback.js';
import type { WordSource } from '../word-source.js';
import { SnapshotFeed, SPANS_AT_ONCE } from './feed.js';
import { HostCells } from './host-cells.js';
import { Mirror } from './mirror.js';

/** Words go no further than this past what is confirmed, so a host that cannot keep up shows as underruns. */
const MOST_AHEAD = { slots: 1 << 19, spans: 4096 };

/** A snapshot run whose arrivals the host knows. It plans from the device's snapshots, and checks with a mirror. */
export class MirroredWordSource implements WordSource {
  private readonly feed: SnapshotFeed;
  private readonly mirror: Mirror;
  private readonly hostCells?: HostCells;

  constructor(
    private readonly connection: Connection,
    private readonly job: Job,
    setup: SnapshotSetup,
    emit: (word: Word) => void,
  ) {
    this.feed = new SnapshotFeed(connection, setup, (word) => {
      this.mirror.checker.noteWord(word);
      emit(word);
    });
    if (job.source === 'host') this.hostCells = new HostCells(job, connection.identity, this.feed);
    this.mirror = this.hostCells?.mirror ?? new Mirror(job, connection.identity);
  }

  get finished(): boolean {
    return this.hostCells?.finished ?? this.feed.planner.slot >= this.job.slots;
  }

  get confirmed(): number {
    return this.mirror.checker.confirmed;
  }

  get lengths(): Int32Array {
    return this.mirror.checker.confirmedLengths;
  }

  get dispute(): Dispute | undefined {
    return this.mirror.checker.dispute;
  }

  plan(): boolean {
    const { hostCells, mirror } = this;
    if (!hostCells) return this.sendSpans();
    for (let count = 0; count < SLOTS_AT_ONCE; count++) {
      if (mirror.slots - this.confirmed >= MOST_AHEAD.slots || !hostCells.step()) return false;
    }
    return true;
  }

  take(report: Report): void {
    const { feed, mirror } = this;
    if (report.kind === 'status') mirror.checker.noteStatus(report);
    feed.take(report, (snapshot) => mirror.noteSnapshot(snapshot));
  }

  /** With the onboard generator the mirror follows behind the device, so that it never delays a word. */
  check(): boolean {
    const { mirror } = this;
    const behind = (this.connection.status?.slot ?? 0) - mirror.slots;
    for (let count = Math.min(behind, SLOTS_AT_ONCE); count > 0; count--) mirror.step();
    mirror.check();
    return behind > SLOTS_AT_ONCE;
  }

  hasReached(slot: number): boolean {
    return this.mirror.slots >= slot && this.feed.hasReached(slot);
  }

  audit(name: string, slot: number, readback?: Readback): Mismatch | undefined {
    return this.mirror.checker.audit(name, slot, readback);
  }

  private sendSpans(): boolean {
    const { feed, mirror, job } = this;
    for (let count = 0; count < SPANS_AT_ONCE; count++) {
      const isFarAhead =
        feed.planner.slot - this.confirmed >= MOST_AHEAD.slots || mirror.spans.length >= MOST_AHEAD.spans;
      const span = !isFarAhead && !this.finished && feed.next(job.slots);
      if (!span) return false;
      mirror.spans.push(span);
      feed.send(span);
      if (span.table) break;
    }
    return true;
  }
}
