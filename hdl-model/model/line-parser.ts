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
    return this.state === State.TYPE && isPrintable(code);
  }

  isColumn(code: number): boolean {
    return this.state === State.COLUMNS && isPrintable(code) && !startsCount(code) && code !== STAR;
  }

  tick(rst: boolean, valid: boolean, code: number): void {
    this.line = false;
    this.bad = false;
    if (rst) this.state = State.TYPE;
    else if (valid && code !== RETURN) this.take(code);
  }

  private take(code: number): void {
    const { state } = this;
    const digit = HEX[code];
    const complete = state === State.CRC && this.digits === 0;
    const broken =
      !isPrintable(code) ||
      (state === State.SEQ && digit < 0) ||
      (state === State.CRC && (complete || digit !== ~this.crc >>> 28));
    if (code === NEWLINE) {
      this.state = State.TYPE;
      this.line = complete;
      this.bad = !complete && state !== State.TYPE;
    } else if (broken) {
      this.state = State.SKIP;
      this.bad = true;
    } else if (code === STAR && (state === State.COLUMNS || state === State.VALUE)) {
      this.state = State.CRC;
      this.digits = 8;
    } else if (state !== State.SKIP) {
      this.crc = state === State.CRC ? this.crc << 4 : crc32Byte(state === State.TYPE ? ~0 : this.crc, code);
      this.fillField(code, digit);
    }
  }

  private fillField(code: number, digit: number): void {
    switch (this.state) {
      case State.TYPE:
        this.state = State.SEQ;
        this.digits = 3;
        this.type = code;
        this.value = 0;
        this.rotate = false;
        this.malformed = false;
        break;
      case State.SEQ:
        this.seq = ((this.seq << 4) | digit) & 0xfff;
        if (--this.digits === 0) {
          this.state = this.type === LineType.WORD ? State.COLUMNS : State.VALUE;
          this.digits = 8;
        }
        break;
      case State.COLUMNS:
        if (startsCount(code)) {
          this.state = State.VALUE;
          this.digits = 4;
          this.rotate = code === ROTATE;
        }
        break;
      case State.VALUE:
        if (digit < 0 || this.digits === 0) {
          this.malformed = true;
        } else {
          this.value = (this.value << 4) | digit;
          this.digits--;
        }
        break;
      default:
        this.digits--;
    }
  }
}
