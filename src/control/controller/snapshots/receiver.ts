import { hex } from '../../../wire/protocol/checksum.js';
import { Query } from '../../../wire/protocol/commands.js';
import { plannedSlot } from '../../../wire/protocol/planned-slot.js';
import type { Report, Status } from '../../../wire/protocol/reports.js';
import { type Snapshot, SnapshotReader } from '../../../wire/protocol/snapshot-reader.js';
import type { Connection } from '../connection.js';

/** Gathers the snapshots that marked words call for, and asks again for lines that are lost. */
export class SnapshotReceiver {
  /** The slots after which the missing snapshots are taken. */
  readonly due: number[] = [];
  private readonly reader: SnapshotReader;
  /** Set while a request to resend is under way. */
  private hasHeardRequest?: (status: Status) => boolean;

  constructor(private readonly connection: Connection) {
    this.reader = new SnapshotReader(connection.identity.ports);
  }

  /** The marks that may be sent before the device would overwrite a snapshot that has not come. */
  get room(): number {
    return this.connection.identity.snapshotsKept - this.due.length;
  }

  /** The snapshots that a report completes, in order, each with the slot that it was due at. */
  take(report: Report): { snapshot: Snapshot; dueAt: number }[] {
    const { reader, due, connection } = this;
    if (report.kind === 'status') this.onStatus(report);
    if (report.kind !== 'snapshot counts' && report.kind !== 'snapshot column') return [];
    const showsLoss = reader.add(report, due.length);
    if (showsLoss && !this.hasHeardRequest) this.askAgain();
    return reader
      .takeWhole(connection.status)
      .map((snapshot) => ({ snapshot, dueAt: due.shift() as number }));
  }

  /** A loss at the very end has no later line to show it, but the device then says that it has sent everything. */
  private onStatus(status: Status): void {
    if (this.hasHeardRequest?.(status) === false) return;
    this.hasHeardRequest = undefined;
    if (!status.sending && plannedSlot(status) >= this.due[0]) this.askAgain();
  }

  private askAgain(): void {
    const { snapshot, line } = this.reader.firstMissing;
    this.hasHeardRequest = this.connection.ask(Query.resendSnapshots, hex(snapshot), line);
  }
}
