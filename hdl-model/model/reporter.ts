import { clog2, type DeviceParameters, uartDivisor } from '../parameters.js';
import { type CellSource, PINS } from './cell-source.js';
import { LineType } from './characters.js';
import type { Counters } from './counters.js';
import { identityFields } from './identity.js';
import type { Fields } from './line-writer.js';
import { Event } from './scan-pipeline.js';
import type { ScheduleFifo } from './schedule-fifo.js';
import type { Session } from './session.js';
import type { SnapshotSender } from './snapshot-sender.js';
import type { SnapshotStore } from './snapshot-store.js';
import type { VoqBanks } from './voq-banks.js';

export enum Kind {
  NONE = -1,
  IDENTITY,
  QUEUES,
  STATUS,
  ARRIVALS,
  SNAPSHOT,
  PACKETS,
}

/** The modules that the reporter's inputs come from. */
interface Sources {
  readonly session: Session;
  readonly fifo: ScheduleFifo;
  readonly counters: Counters;
  readonly banks: VoqBanks;
  readonly cells: CellSource;
  readonly store: SnapshotStore;
  readonly sender: SnapshotSender;
  readonly frameCounts: Int32Array;
  readonly late: number;
}

export function statusFields(snapshots: boolean, tables: boolean): number {
  return tables ? 13 : snapshots ? 12 : 10;
}

/** Mirrors rtl/reporter.v. */
export class Reporter implements Fields {
  kind = Kind.IDENTITY;
  index = 0;
  fields = 0;
  row = 0;
  /** The lowest word first, so the next field is the last. */
  readonly status: Int32Array;
  gap = 0;
  dump = 0;
  unsent = 0;
  identify = false;
  packets = false;
  news = false;

  readonly statusGap: number;
  private readonly ports: number;

  constructor(
    private readonly parameters: DeviceParameters,
    private readonly sources: Sources,
  ) {
    this.ports = parameters.ports;
    this.status = new Int32Array(statusFields(parameters.snapshots, parameters.tables));
    this.statusGap = 2560 * uartDivisor(parameters);
  }

  get type(): number {
    return this.kind === Kind.SNAPSHOT ? this.sources.sender.type : 'IQSA-N'.charCodeAt(this.kind);
  }

  get more(): boolean {
    return this.index !== this.fields;
  }

  get digits(): number {
    const { kind, index } = this;
    if (kind === Kind.SNAPSHOT) return this.sources.sender.digits(index);
    if (kind === Kind.ARRIVALS) return index === 0 ? 4 : (this.ports + 3) >> 2;
    return kind === Kind.QUEUES ? 4 : 8;
  }

  get spaced(): boolean {
    return this.kind !== Kind.ARRIVALS || this.index < 2;
  }

  get field(): number {
    const { kind, index } = this;
    const { session, cells, sender } = this.sources;
    if (kind === Kind.STATUS || kind === Kind.PACKETS) return this.status[this.status.length - 1];
    if (kind === Kind.IDENTITY) return identityFields(this.parameters, session.nonce)[index] | 0;
    if (kind === Kind.SNAPSHOT) return sender.field(index);
    if (index === 0) return this.row << 16;
    return kind === Kind.QUEUES ? this.length << 16 : cells.stored << (32 - 4 * this.digits);
  }

  /** Of the input whose field is next. */
  get length(): number {
    return this.sources.banks.shown.values[this.index - (this.kind === Kind.SNAPSHOT ? 2 : 1)];
  }

  get peekOutput(): number {
    return this.row & ((1 << clog2(this.ports)) - 1);
  }

  /** The line that an idle writer starts in this clock. */
  wanted(betweenSlots: boolean): Kind {
    const { session, counters, sender } = this.sources;
    if (this.identify) return Kind.IDENTITY;
    if (this.dump !== this.ports) return Kind.QUEUES;
    if (this.packets) return Kind.PACKETS;
    const statusDue = this.news && this.gap === 0;
    if (statusDue && betweenSlots) return Kind.STATUS;
    if (sender.pending && !statusDue) return Kind.SNAPSHOT;
    const logging = session.source === PINS && !session.snapshotsOn;
    return logging && this.unsent !== (counters.slot & 0xffff) ? Kind.ARRIVALS : Kind.NONE;
  }

  countGap(clocks: number, writerIdle: boolean): void {
    this.gap = this.kind === Kind.STATUS && !writerIdle ? this.statusGap : Math.max(this.gap - clocks, 0);
  }

  nextField(): void {
    const { status } = this;
    this.index++;
    for (let k = status.length - 1; k > 0; k--) status[k] = status[k - 1];
    status[0] = 0;
  }

  start(kind: Kind): void {
    this.kind = kind;
    this.index = 0;
    this.fields = this.ports + 1;
    if (kind === Kind.IDENTITY) {
      this.fields = identityFields(this.parameters, 0).length;
      this.identify = false;
    } else if (kind === Kind.QUEUES) {
      this.row = this.dump++;
    } else if (kind === Kind.PACKETS) {
      this.hold(this.sources.frameCounts, 8);
      this.packets = false;
    } else if (kind === Kind.STATUS) {
      const { snapshotsOn, tablesOn } = this.sources.session;
      this.hold(this.statusValues(), statusFields(snapshotsOn, tablesOn));
      this.news = false;
    } else if (kind === Kind.SNAPSHOT) {
      this.fields = this.sources.sender.fields;
    } else {
      this.row = this.unsent;
      this.unsent = (this.unsent + 1) & 0xffff;
    }
  }

  hear(action: number, value: number): void {
    if (action === LineType.HELLO) this.identify = true;
    else if (action === LineType.QUEUES) this.dump = 0;
    else if (action === LineType.PACKETS) this.packets = true;
    else if (action === LineType.ARRIVALS) this.unsent = value & 0xffff;
  }

  clear(rst: boolean): void {
    this.dump = this.ports;
    this.unsent = 0;
    this.packets = false;
    if (!rst) return;
    this.identify = this.news = false;
    this.gap = 0;
  }

  private statusValues(): number[] {
    const { session, fifo, counters, store, sender } = this.sources;
    const flags = session.flags | (this.sources.late & Event.RUNNING ? 2 : 0);
    const state = (+sender.pending << 21) | (flags << 16) | session.echo;
    return [
      (session.nextSeq << 16) | fifo.level,
      state,
      ...counters.report(),
      store.sum[1],
      store.sum[0],
      counters.coasted,
    ];
  }

  private hold(values: ArrayLike<number>, fields: number): void {
    const { status } = this;
    for (let k = 0; k < status.length; k++) status[status.length - 1 - k] = values[k] ?? 0;
    this.fields = fields;
  }
}
