import type { FrameStore } from './capture/frame-store.js';
import { type HostKey, type Hosts, UNMAPPED } from './hosts/hosts.js';
import type { TraceOptions } from './options.js';
import { Spool } from './replay/spool.js';
import type { SkipReason } from './summary.js';
import type { Coflows } from './transfers.js';

/** What a record is, which decides how its cells enter the switch. */
export type RecordKind = 'cell' | 'packet' | 'flow';

/** Where every reader puts its records. Each is either kept or counted as skipped. */
export class Recording {
  readonly spool = new Spool();
  records = 0;
  bytes = 0;
  readonly skipped: Partial<Record<SkipReason, number>> = {};
  skippedBytes = 0;
  /** Records whose time was earlier than that of the record before. */
  backwardSteps = 0;
  earliest = Infinity;
  latest = -Infinity;
  /** The port count that the file itself states. */
  declaredPorts: number | undefined;
  /** Where a slot trace first names its highest port. */
  highestPortPlace = '';
  coflows?: Coflows;
  /** The options that the warnings have advised. */
  readonly advice: TraceOptions = {};
  /** Set if a capture's frames are wanted as well as their sizes. */
  frames?: FrameStore;
  private previousTime = -Infinity;

  constructor(readonly hosts: Hosts) {}

  /** `time` is in seconds from any origin, or in slots for a slot trace. A connection also has `bytesBack`. */
  add(time: number, source: HostKey, destination: HostKey, bytes: number, bytesBack = 0): void {
    const id = this.records;
    const total = bytes + bytesBack;
    this.count(time, total);
    if (total === 0) this.tally('noSize', 1, total);
    else if (source === UNMAPPED || destination === UNMAPPED) this.tally('unmappedHost', 1, total);
    else {
      if (bytes > 0) this.spool.add(time, bytes, source, destination, id);
      if (bytesBack > 0) this.spool.add(time, bytesBack, destination, source, id);
    }
  }

  /** Counts a record that cannot be played. */
  skip(reason: SkipReason, bytes: number, time?: number): void {
    this.count(time, bytes);
    this.tally(reason, 1, bytes);
  }

  /** Marks records that are already counted as skipped. */
  tally(reason: SkipReason, records: number, bytes: number): void {
    if (records > 0) this.skipped[reason] = (this.skipped[reason] ?? 0) + records;
    this.skippedBytes += bytes;
  }

  private count(time: number | undefined, bytes: number): void {
    this.records++;
    this.bytes += bytes;
    if (time === undefined) return;
    if (time < this.previousTime) this.backwardSteps++;
    if (time < this.earliest) this.earliest = time;
    if (time > this.latest) this.latest = time;
    this.previousTime = time;
  }
}
