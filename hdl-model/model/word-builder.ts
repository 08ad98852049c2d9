import type { DeviceParameters } from '../parameters.js';
import { char, decoder } from './characters.js';

const SELECT = decoder('0123456789ABCDEFGHIJKLMNOPQRSTUV');
const CELL = decoder('abcdefghijklmnopqrstuvwxyz:;<=>?');
const OPEN = char('-');
const MARK = char('!');
const TABLE_WORD = char('#');
const PLAY = char('@');

/** What a `W` line adds to the FIFO. */
export enum Entry {
  WORD,
  TABLE_WORD,
  PLAY,
}

/** Mirrors rtl/word_builder.v. */
export class WordBuilder {
  readonly word: Int32Array;
  columns = 0;
  used = 0;
  cells = 0;
  entry = Entry.WORD;
  marked = false;
  refused = false;
  room = false;
  write = false;

  constructor(
    private readonly ports: number,
    private readonly portBits: number,
    private readonly built: Pick<DeviceParameters, 'snapshots' | 'tables'>,
  ) {
    this.word = new Int32Array(ports);
  }

  /** `counted` says that the line has a count. */
  isSound(counted: boolean): boolean {
    if (this.refused || (this.entry === Entry.TABLE_WORD && (this.marked || counted))) return false;
    return this.columns === (this.entry === Entry.PLAY ? 0 : this.ports);
  }

  tick(begins: boolean, column: boolean, code: number, full: boolean): void {
    this.write = column && this.room;
    if (begins) {
      this.word.fill(0);
      this.columns = 0;
      this.used = 0;
      this.entry = Entry.WORD;
      this.marked = this.refused = false;
      this.room = !full;
    } else if (column) {
      this.take(code);
    }
  }

  private take(code: number): void {
    const { ports, word } = this;
    const select = SELECT[code];
    const selectBit = this.portBit(select);
    const cellBit = this.portBit(CELL[code]);
    this.cells = cellBit === 0 ? 0 : this.cells | cellBit;
    if (this.columns !== ports && (code === OPEN || (selectBit & ~this.used) !== 0)) {
      for (let output = 1; output < ports; output++) word[output - 1] = word[output];
      word[ports - 1] = code === OPEN ? 0 : (1 << this.portBits) | select;
      this.columns++;
      this.used |= selectBit;
    } else if (this.built.snapshots && code === MARK && this.columns === 0) {
      this.marked = true;
    } else if (
      this.built.tables &&
      (code === TABLE_WORD || code === PLAY) &&
      this.columns === 0 &&
      this.entry === Entry.WORD
    ) {
      this.entry = code === PLAY ? Entry.PLAY : Entry.TABLE_WORD;
    } else if (this.columns === 0 || cellBit === 0 || this.entry !== Entry.WORD) {
      this.refused = true;
    }
  }

  private portBit(port: number): number {
    return port >= 0 && port < this.ports ? 1 << port : 0;
  }
}
