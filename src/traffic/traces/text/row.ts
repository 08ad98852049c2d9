import { InputError } from '../../../support/errors.js';
import { formatNumber } from '../../../support/format.js';
import { MAX_PORTS } from '../../../switch/ports.js';
import { quote } from '../wording.js';
import { ABSURDLY_LARGE, type DecimalMark, isAmbiguous, isNumber, plainNumber } from './numbers.js';

const LONGEST_NAME = 1000;
const LARGEST_SIZE = 1e15;

/** One row of a text file, whose values are read with errors that name the line. Reused from row to row. */
export class Row {
  line = 0;
  /** Trimmed, and without the empty ones at the end. */
  fields: string[] = [];

  /** `decimalMark` is undefined when the file does not show which it uses. */
  constructor(
    private readonly fileName: string,
    private readonly decimalMark: DecimalMark | undefined,
  ) {}

  get place(): string {
    return `${this.fileName}, line ${this.line}`;
  }

  /** The row split at spaces too, for formats that a spreadsheet may or may not have cut into cells. */
  words(): string[] {
    return wordsOf(this.fields);
  }

  error(cause: string): InputError {
    return new InputError(`${this.place}: ${cause}`);
  }

  /** A size in bytes, in a file whose sizes count `unit` bytes each. Only a size in bytes must be whole. */
  size(text: string | undefined, unit = 1): number {
    if (unit === 1) return this.whole(text, 'size', LARGEST_SIZE);
    const bytes = Math.round(this.amount(text, 'size') * unit);
    if (bytes <= LARGEST_SIZE) return bytes;
    throw this.error(
      `size ${quote(text as string)} is past the limit of ${formatNumber(LARGEST_SIZE)} bytes`,
    );
  }

  /** `text` as a plain number with a decimal point. `what` names it in errors. */
  numeral(text: string | undefined, what: string): string {
    if (!text) throw this.error(`${what} is missing`);
    if (!isAmbiguous(text)) {
      const plain = plainNumber(text, this.decimalMark ?? '.') ?? this.underOtherMark(text, what);
      if (Math.abs(Number(plain)) < ABSURDLY_LARGE) return plain;
      throw this.error(`${what} ${quote(text)} is absurdly large`);
    }
    if (this.decimalMark) return plainNumber(text, this.decimalMark) as string;
    const readings = `${text.replace(',', '.')} or ${text.replace(/[.,]/, '')}`;
    throw this.error(
      `${what} ${quote(text)} could be ${readings}; save the file without thousands separators, or with more decimals`,
    );
  }

  /** A number from 0 up. */
  amount(text: string | undefined, what: string): number {
    const value = Number(this.numeral(text, what));
    if (value < 0) throw this.error(`${what} ${quote(text as string)} is negative`);
    return value;
  }

  whole(text: string | undefined, what: string, most = 1e15): number {
    const value = text && /^\d+$/.test(text) ? Number(text) : this.amount(this.ungrouped(text), what);
    if (!Number.isInteger(value)) throw this.error(`${what} ${quote(text as string)} is not a whole number`);
    if (value <= most) return value;
    throw this.error(`${what} ${quote(text as string)} is past the limit of ${formatNumber(most)}`);
  }

  /** Text that tells hosts apart, so that none of it may have been lost in decoding. */
  name(text: string): string {
    if (text.length > LONGEST_NAME) {
      throw this.error(
        `${quote(text)} is past the limit of ${formatNumber(LONGEST_NAME)} characters in a host's name`,
      );
    }
    if (/\p{Cc}/u.test(text)) throw this.error(`${quote(text)} has a control character in it`);
    if (!text.includes('\ufffd')) return text;
    throw this.error(`${quote(text)} is not in UTF-8; save the file as UTF-8 or UTF-16`);
  }

  /** A host's number. */
  host(text: string | undefined, what: string): number {
    return this.whole(text, what, 999_999_999);
  }

  /** A host's number, in a file whose header says how many there are. */
  declaredHost(text: string | undefined, what: string, count: number): number {
    const host = this.host(text, what);
    if (host < count) return host;
    throw this.error(`${what} ${host} is not one of the header's ${count} hosts, which count from 0`);
  }

  port(text: string | undefined, what: string, ports: number): number {
    const port = this.host(text, what);
    if (port < ports) return port;
    const advice = port < MAX_PORTS ? '; mend the row or raise --ports' : '';
    throw this.error(`${what} ${port} is not one of the ${ports} ports, 0 to ${ports - 1}${advice}`);
  }

  /** Where a number must be whole, 1.500 can only be fifteen hundred. 1.000 stays in doubt. */
  private ungrouped(text: string | undefined): string | undefined {
    const grouped = text && !this.decimalMark && isAmbiguous(text) && !text.endsWith('000');
    return grouped ? text.replace(/[.,]/, '') : text;
  }

  private underOtherMark(text: string, what: string): string {
    const plain = plainNumber(text, this.decimalMark === ',' ? '.' : ',');
    if (plain === undefined) throw this.error(`${what} ${quote(text)} is not a number`);
    if (!this.decimalMark) return plain;
    const mark = this.decimalMark === '.' ? 'point' : 'comma';
    throw this.error(
      `${what} ${quote(text)} does not fit the file's decimal ${mark}; a spreadsheet may have changed it`,
    );
  }
}

export function wordsOf(fields: readonly string[]): string[] {
  // In a cell of its own, "1 000" is one number.
  const split = (field: string): string[] =>
    (fields.length > 1 || !/[ \t]/.test(field)) && isNumber(field) ? [field] : field.split(/\s+/);
  return fields.flatMap(split).filter((word) => word !== '');
}
