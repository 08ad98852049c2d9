import { LogFile } from '../../support/log-file.js';
import type { OutputFiles } from '../../support/output-file.js';
import type { SlotObserver, SlotRecord } from '../../switch/cells.js';
import { OPEN } from '../../switch/schedule.js';
import { type Change, MatchingChanges, startOf } from './matching-changes.js';

/** Writes `--schedule`. A policy may plan far ahead of its switch, so a row waits until its slots have run. */
export class ScheduleFile implements SlotObserver {
  readonly onMatching: MatchingChanges['add'];
  private readonly file: LogFile;
  private readonly changes: MatchingChanges;
  private readonly unwritten: Change[] = [];
  /** Where `unwritten` begins. Those before are cleared away in bulk. */
  private next = 0;
  private ran = 0;

  constructor(path: string, ports: number, reconfig: number, files?: OutputFiles) {
    this.file = new LogFile(path, files);
    const outputs = Array.from({ length: ports }, (_, output) => `output${output}`);
    this.file.write(`slot,slots,dark,${outputs}\n`);
    this.changes = new MatchingChanges(ports, reconfig, (change) => this.unwritten.push(change));
    this.onMatching = this.changes.add;
  }

  onSlot({ slot }: SlotRecord): void {
    this.advance(slot + 1);
  }

  onIdle(first: number, count: number): void {
    this.advance(first + count);
  }

  /** Tells that the switch has run this many slots. */
  advance(slots: number): void {
    const { unwritten } = this;
    this.ran = slots;
    for (; this.next + 1 < unwritten.length && startOf(unwritten[this.next + 1]) <= slots; this.next++) {
      this.write(unwritten[this.next], startOf(unwritten[this.next + 1]));
    }
    if (2 * this.next < unwritten.length) return;
    unwritten.splice(0, this.next);
    this.next = 0;
  }

  close(): void {
    const { ran } = this;
    this.changes.finish();
    this.advance(ran);
    const last = this.unwritten.splice(0).at(this.next);
    if (last && last.slot < ran) this.write(last, ran);
    else if (last && startOf(last) < ran) {
      this.write({ inputs: last.inputs.fill(OPEN), slot: startOf(last), dark: 0 }, ran);
    }
    this.file.close();
  }

  private write({ slot, dark, inputs }: Change, end: number): void {
    this.file.write(`${slot},${end - slot},${dark},${inputs}\n`);
  }
}
