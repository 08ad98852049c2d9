import { HEX_DIGITS, NEWLINE, SPACE, STAR } from './characters.js';
import { crc32Byte } from './crc32-byte.js';

enum State {
  IDLE,
  TYPE,
  FIELD,
  DIGIT,
  CRC,
  NEWLINE,
}

/** The writer's view of the reporter. */
export interface Fields {
  readonly type: number;
  readonly more: boolean;
  readonly field: number;
  readonly digits: number;
  readonly spaced: boolean;
}

/** Mirrors rtl/line_writer.v. */
export class LineWriter {
  state = State.IDLE;
  digits = 0;
  field = 0;
  crc = 0;

  // Wires, set by `settle`.
  next = false;
  valid = false;
  char = 0;
  private acts = false;

  constructor(private readonly fields: Fields) {}

  get idle(): boolean {
    return this.state === State.IDLE;
  }

  settle(ready: boolean): void {
    this.acts = ready && !this.idle;
    this.next = this.acts && this.state === State.FIELD && this.fields.more;
    this.valid = this.acts && !(this.next && !this.fields.spaced);
    if (this.valid) this.char = this.nextChar();
  }

  tick(rst: boolean, start: boolean): void {
    const restarts = this.state === State.NEWLINE;
    if (rst) {
      this.state = State.IDLE;
    } else if (start) {
      this.state = State.TYPE;
    } else if (this.acts) {
      this.advance();
    }
    if (this.valid) this.crc = restarts ? ~0 : crc32Byte(this.crc, this.char);
    if (rst) this.crc = ~0;
  }

  private nextChar(): number {
    if (this.state === State.TYPE) return this.fields.type;
    if (this.state === State.FIELD) return this.next ? SPACE : STAR;
    return this.state === State.NEWLINE ? NEWLINE : HEX_DIGITS.charCodeAt(this.field >>> 28);
  }

  private advance(): void {
    switch (this.state) {
      case State.TYPE:
        this.state = State.FIELD;
        break;
      case State.FIELD:
        this.state = this.next ? State.DIGIT : State.CRC;
        this.field = this.next ? this.fields.field : ~this.crc;
        this.digits = this.next ? this.fields.digits : 8;
        break;
      case State.NEWLINE:
        this.state = State.IDLE;
        break;
      default:
        this.field <<= 4;
        if (--this.digits === 0) this.state = this.state === State.DIGIT ? State.FIELD : State.NEWLINE;
    }
  }
}
