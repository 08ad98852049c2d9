import { char, decoder, HEX_DIGITS, LineType, NEWLINE, SPACE, STAR } from './characters.js';
import { crc32Byte } from './crc32-byte.js';

enum State {
  TYPE,
  SEQ,
  COLUMNS,
  VALUE,
  CRC,
  SKIP,
}

const HEX = decoder(HEX_DIGITS);
const RETURN = char('\r');
const HOLD = char('+');
const ROTATE = char('/');
const TILDE = char('~');

const isPrintable = (code: number): boolean => code >= SPACE && code <= TILDE;
const startsCount = (code: number): boolean => code === HOLD || code === ROTATE;

/** Mirrors rtl/line_parser.v. */
export class LineParser {
  state = State.TYPE;
  digits = 0;
  type = 0;
  seq = 0;
  value = 0;
  crc = 0;
  rotate = false;
  malformed = false;
  line = false;
  bad = false;

  begins(code: number): boolean {
    return this.state === State.TYPE && code !== RETURN;
  }

  isColumn(code: number): boolean {
    return this.state === State.COLUMNS && code !== RETURN && !startsCount(code) && code !== STAR;
  }

  tick(rst: boolean, valid: boolean, code: number): void {
    this.line = false;
    this.bad = false;
    if (valid && code !== RETURN) this.take(code);
    if (!rst) return;
    this.state = State.TYPE;
    this.line = this.bad = false;
  }

  private take(code: number): void {
    const { state } = this;
    const complete = state === State.CRC && this.digits === 0;
    const broken =
      !isPrintable(code) ||
      (state === State.SEQ && HEX[code] < 0) ||
      (state === State.CRC && (complete || HEX[code] !== ~this.crc >>> 28));
    const next = this.fillField(code);
    this.state = code === NEWLINE ? State.TYPE : broken ? State.SKIP : next;
    this.line = code === NEWLINE && complete;
    this.bad = code === NEWLINE ? !complete && state !== State.TYPE : broken;
  }

  /** Returns the state that follows, unless the line is broken or ends. */
  private fillField(code: number): State {
    const { state } = this;
    if (code === STAR && (state === State.COLUMNS || state === State.VALUE)) {
      this.digits = 8;
      return State.CRC;
    }
    const digit = (code + (code & 0x40 ? 9 : 0)) & 0xf;
    this.crc = state === State.CRC ? this.crc << 4 : crc32Byte(state === State.TYPE ? ~0 : this.crc, code);
    switch (state) {
      case State.TYPE:
        this.digits = 3;
        this.type = code;
        this.value = 0;
        this.rotate = this.malformed = false;
        return State.SEQ;
      case State.SEQ:
        this.seq = ((this.seq << 4) | digit) & 0xfff;
        if (--this.digits !== 0) return state;
        this.digits = 8;
        return this.type === LineType.WORD ? State.COLUMNS : State.VALUE;
      case State.COLUMNS:
        if (!startsCount(code)) return state;
        this.digits = 4;
        this.rotate = code === ROTATE;
        return State.VALUE;
      case State.VALUE:
        if (HEX[code] < 0 || this.digits === 0) {
          this.malformed = true;
        } else {
          this.value = (this.value << 4) | digit;
          this.digits--;
        }
        return state;
      default:
        this.digits = (this.digits - 1) & 0xf;
        return state;
    }
  }
}
