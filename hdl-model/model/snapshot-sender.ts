import { clog2, SNAPSHOT_PAGES } from '../parameters.js';
import { char } from './characters.js';
import type { Session } from './session.js';
import type { SnapshotStore } from './snapshot-store.js';

/** Mirrors rtl/snapshot_sender.v. `index` is the reporter's. */
export class SnapshotSender {
  unsent = 0;
  number = 0;
  unsentLine = 0;
  line = 0;
  value = 0;
  pending = false;
  wanted = false;
  reading = false;
  landing = false;

  constructor(
    private readonly ports: number,
    private readonly store: SnapshotStore,
    private readonly session: Session,
    private readonly tables: boolean,
  ) {}

  get behind(): boolean {
    return this.unsent !== this.store.taken;
  }

  get fields(): number {
    const { tablesOn } = this.session;
    if (this.unsentLine === 0) return tablesOn ? 8 : 7;
    return (tablesOn ? 2 : 1) * this.ports + 2;
  }

  get waits(): boolean {
    return this.wanted || this.reading || this.landing;
  }

  get type(): number {
    return char(this.line === 0 ? 'C' : 'V');
  }

  get page(): number {
    return this.number & (SNAPSHOT_PAGES - 1);
  }

  get peekOutput(): number {
    return (this.line - 1) & ((1 << clog2(this.ports)) - 1);
  }

  digits(index: number): number {
    if (index === 0) return 4;
    return this.line === 0 ? 8 : 8 - (Math.clz32(this.value | 1) >> 2);
  }

  field(index: number): number {
    if (index === 0) return this.number << 16;
    return this.line === 0 ? this.store.count : this.value << (32 - 4 * this.digits(index));
  }

  start(): void {
    this.number = this.unsent;
    this.line = this.unsentLine;
    this.value = (this.line - 1) & 0x3f;
    if (this.unsentLine++ !== this.ports) return;
    this.unsent = (this.unsent + 1) & 0xffff;
    this.unsentLine = 0;
  }

  next(index: number): void {
    this.store.read(this.page, index);
    this.wanted = this.line !== 0 && index !== 0 && index <= (this.tables ? 2 : 1) * this.ports;
  }

  resend(number: number, line: number): void {
    const newer = (this.store.taken + ~number) & 0xffff;
    if (newer >= SNAPSHOT_PAGES - 1 || line > this.ports) return;
    this.unsent = number & 0xffff;
    this.unsentLine = line;
    this.pending = true;
  }

  clear(rst: boolean): void {
    this.unsent = this.unsentLine = 0;
    if (rst) this.wanted = this.reading = this.landing = false;
  }
}
