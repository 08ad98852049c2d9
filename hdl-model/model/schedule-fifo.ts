import { TableLoop } from './table-loop.js';
import { Entry, type WordBuilder } from './word-builder.js';

const ROTATE = 1 << 16;
const MARKED = 1 << 17;
const PLAYS = 1 << 18;
const BEGINS = 1 << 19;
const END_SHIFT = 20;

/** Mirrors rtl/schedule_fifo.v, with its two block RAMs. */
export class ScheduleFifo {
  write = 0;
  read = 0;
  /** One code for each output of each page. */
  readonly words: Int32Array;
  readonly word: Int32Array;
  /** For each page, {marked, rotate, repeats}, and above them with tables {end, begins, plays}. */
  readonly counts: Int32Array;
  count = 0;
  /** With tables: `count` is that of the oldest word or play. */
  shown = false;
  readonly loop?: TableLoop;

  constructor(
    ports: number,
    private readonly pages: number,
    tables: boolean,
  ) {
    this.words = new Int32Array(pages * ports);
    this.word = new Int32Array(ports);
    this.counts = new Int32Array(pages);
    if (tables) this.loop = new TableLoop(pages);
  }

  get marked(): boolean {
    return (this.count & MARKED) !== 0;
  }

  get rotate(): boolean {
    return (this.count & ROTATE) !== 0;
  }

  get plays(): boolean {
    return (this.count & PLAYS) !== 0;
  }

  get repeats(): number {
    return this.count & 0xffff;
  }

  get writePage(): number {
    return this.write & (this.pages - 1);
  }

  get readPage(): number {
    return this.read & (this.pages - 1);
  }

  get level(): number {
    return this.loop ? this.loop.level : this.wrap(this.write - this.read);
  }

  get empty(): boolean {
    return this.loop ? !this.shown : this.write === this.read;
  }

  get full(): boolean {
    return this.level >= this.pages;
  }

  /** What was pushed in the last clock does not show yet. */
  get landing(): boolean {
    return this.empty && this.write !== this.read;
  }

  /** A slot starts. `first` says that it is the first of its word or play. */
  start(first: boolean): void {
    const { loop } = this;
    if (loop) {
      if (first && this.shown && (this.count & BEGINS) !== 0) loop.begin(this.count >> END_SHIFT);
      this.readWord(loop.place);
    } else if (first) {
      this.readWord(this.readPage);
      this.count = this.counts[this.readPage];
    }
  }

  /** A slot ends. */
  tally(pop: boolean): void {
    this.loop?.step();
    if (!pop) return;
    this.loop?.pop(this.plays);
    this.read = this.wrap(this.read + 1);
  }

  /** With tables, on every clock: after `tally`, and before `push`. */
  lookAhead(): void {
    this.count = this.counts[this.readPage];
    this.shown = this.write !== this.read;
  }

  push({ word, entry, marked }: WordBuilder, rotate: boolean, repeats: number): void {
    const { loop } = this;
    let count = (marked ? MARKED : 0) | (rotate ? ROTATE : 0) | (repeats & 0xffff);
    if (entry !== Entry.PLAY) this.words.set(word, (loop ?? this).writePage * word.length);
    if (loop) {
      count |= (entry === Entry.PLAY ? PLAYS : 0) | (entry === Entry.WORD || loop.loading ? BEGINS : 0);
      loop.push(entry);
      count |= loop.tail << END_SHIFT;
    }
    if (entry === Entry.TABLE_WORD) return;
    this.counts[this.writePage] = count;
    this.write = this.wrap(this.write + 1);
  }

  reset(): void {
    this.write = this.read = 0;
    this.shown = false;
    this.loop?.reset();
  }

  private readWord(page: number): void {
    const { word, words } = this;
    for (let output = 0; output < word.length; output++) word[output] = words[page * word.length + output];
  }

  private wrap(pointer: number): number {
    return pointer & (2 * this.pages - 1);
  }
}
