import type { DeviceParameters } from '../parameters.js';
import { LineType } from './characters.js';
import type { LineParser } from './line-parser.js';
import type { ScheduleFifo } from './schedule-fifo.js';
import type { WordBuilder } from './word-builder.js';

const FILL = 1;
const SNAPSHOTS = 2;
const TABLES = 4;
const COASTING = 8;
const COMMANDS: readonly number[] = [
  LineType.MODE,
  LineType.GUARD,
  LineType.TIMER,
  LineType.LOAD,
  LineType.KEY,
  LineType.RUN,
  LineType.END,
  LineType.STOP,
];

/** Mirrors rtl/session.v. */
export class Session {
  nonce = 0;
  step = 0;
  threshold = 0;
  guard = 0;
  nextSeq = 0;
  echo = 0;
  source = 0;
  features = 0;
  greeted = false;
  clear = false;
  running = false;
  ending = false;
  gap = false;
  refused = false;
  tripped = false;
  legal = false;
  expected = false;
  sameNonce = false;

  /** Stands for the one-clock outputs: the type of the line that takes effect in this clock, or 0. */
  action = 0;

  private readonly builtFeatures: number;
  private readonly queries = [LineType.HELLO, LineType.POLL, LineType.QUEUES, LineType.ARRIVALS];

  constructor(
    { deviceFill, snapshots, tables, cellClocks }: DeviceParameters,
    private readonly parser: LineParser,
    private readonly builder: WordBuilder,
    private readonly fifo: ScheduleFifo,
  ) {
    this.builtFeatures =
      (deviceFill ? FILL : 0) | (snapshots ? SNAPSHOTS : 0) | (tables ? TABLES | COASTING : 0);
    if (snapshots) this.queries.push(LineType.SNAPSHOT);
    if (cellClocks !== 0) this.queries.push(LineType.PACKETS);
  }

  get fillOn(): boolean {
    return (this.features & FILL) !== 0;
  }

  get snapshotsOn(): boolean {
    return (this.features & SNAPSHOTS) !== 0;
  }

  get tablesOn(): boolean {
    return (this.features & TABLES) !== 0;
  }

  get coastingOn(): boolean {
    return (this.features & COASTING) !== 0;
  }

  get flags(): number {
    return (
      (+this.tripped << 4) | (+this.refused << 3) | (+this.gap << 2) | (+this.running << 1) | +this.greeted
    );
  }

  settle(): void {
    this.action = this.parser.line && this.takesEffect() ? this.parser.type : 0;
  }

  /** With each character, before anything else moves. */
  judge(): void {
    this.legal = this.isLegal();
    this.expected = this.parser.seq === this.nextSeq;
    this.sameNonce = this.parser.value === this.nonce;
  }

  tick(rst: boolean, finished: boolean, silent: boolean): void {
    const { parser } = this;
    const newHello = this.action === LineType.HELLO && !(this.greeted && this.sameNonce);
    this.clear = newHello && !rst;
    if (rst || newHello) {
      this.restart(!rst, rst ? 0 : parser.value);
      return;
    }
    if (this.running && silent) this.tripped = true;
    if (finished) this.running = false;
    if (parser.bad) this.gap = true;
    if (!parser.line || !this.greeted) return;
    if (this.queries.includes(parser.type)) {
      if (this.action === LineType.POLL) this.echo = parser.seq;
    } else if (this.action !== 0) {
      this.accept(parser.value);
    } else {
      if (this.expected && !this.legal) this.refused = true;
      if (((parser.seq - this.nextSeq) & 0x800) === 0) this.gap = true;
    }
  }

  private takesEffect(): boolean {
    const { type, malformed } = this.parser;
    if (type === LineType.HELLO) return !malformed;
    if (!this.greeted) return false;
    if (type === LineType.QUEUES) return !this.running;
    if (this.queries.includes(type)) return true;
    return this.expected && this.legal && (this.builder.room || type !== LineType.WORD);
  }

  private isLegal(): boolean {
    const { type, value, malformed } = this.parser;
    if (malformed) return false;
    if (type === LineType.FEATURES) return this.builtFeatures !== 0 && (value & ~this.builtFeatures) === 0;
    if (type !== LineType.WORD) return COMMANDS.includes(type);
    return (
      this.builder.isSound((value & 0xffff) !== 0) && (this.fifo.loop?.inOrder(this.builder.entry) ?? true)
    );
  }

  private accept(value: number): void {
    const { action } = this;
    this.nextSeq = (this.nextSeq + 1) & 0xfff;
    this.gap = false;
    if (action === LineType.MODE) this.source = value & 3;
    else if (action === LineType.FEATURES) this.features = value;
    else if (action === LineType.GUARD) this.guard = value & 0xffff;
    else if (action === LineType.TIMER) this.step = value;
    else if (action === LineType.LOAD) this.threshold = value & 0xffffff;
    else if (action === LineType.RUN) this.running = true;
    else if (action === LineType.END) this.ending = true;
    else if (action === LineType.STOP) this.running = false;
  }

  private restart(greeted: boolean, nonce: number): void {
    this.greeted = greeted;
    this.nonce = nonce;
    this.nextSeq = this.echo = 0;
    this.source = this.features = this.guard = this.step = this.threshold = 0;
    this.running = this.ending = this.gap = this.refused = this.tripped = false;
  }
}
