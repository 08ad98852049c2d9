import { OutputFile, type OutputFiles } from '../../support/output-file.js';

const BUFFER_BYTES = 1 << 16;
const LONGEST_FIELD = 40;
const [ZERO, POINT, COMMA, NEWLINE] = Buffer.from('0.,\n');

/** Writes a CSV of numbers from 0 to 10¹⁶. Digits go straight into a buffer, four at a time, so a row makes no string. */
export class NumberRows {
  private readonly file: OutputFile;
  private readonly buffer = Buffer.alloc(BUFFER_BYTES);
  private readonly view = new DataView(this.buffer.buffer);
  private readonly digits = fourDigits();
  private used: number;

  constructor(path: string, columns: readonly string[], files?: OutputFiles) {
    this.file = new OutputFile(path, files);
    this.used = this.buffer.write(`${columns.join()}\n`);
  }

  whole(value: number): void {
    if (this.used > BUFFER_BYTES - LONGEST_FIELD) this.flush();
    if (value < 1e8) this.putShort(value | 0);
    else {
      this.putShort(Math.floor(value / 1e8));
      this.putEight(value % 1e8);
    }
    this.buffer[this.used++] = COMMA;
  }

  /** To twelve places. */
  decimal(value: number): void {
    const fraction = Math.round((value % 1) * 1e12);
    this.whole(Math.floor(value) + (fraction === 1e12 ? 1 : 0));
    this.buffer[this.used - 1] = POINT;
    this.putDigits(Math.floor((fraction % 1e12) / 1e8), 4);
    this.putEight(fraction % 1e8);
    this.buffer[this.used++] = COMMA;
  }

  endRow(): void {
    this.buffer[this.used - 1] = NEWLINE;
  }

  /** Calling it again does nothing. */
  close(): void {
    this.flush();
    this.file.close();
  }

  /** A number of up to eight digits. */
  private putShort(value: number): void {
    const high = (value / 10_000) | 0;
    const first = high || value;
    this.putDigits(first, first < 100 ? (first < 10 ? 1 : 2) : first < 1000 ? 3 : 4);
    if (high > 0) this.putDigits(value - 10_000 * high, 4);
  }

  private putEight(value: number): void {
    this.putDigits(Math.floor(value / 10_000), 4);
    this.putDigits(value % 10_000, 4);
  }

  /** The last `count` of a number's four digits. */
  private putDigits(value: number, count: number): void {
    this.view.setInt32(this.used, this.digits[value] << (32 - 8 * count));
    this.used += count;
  }

  private flush(): void {
    const rows = this.buffer.subarray(0, this.used);
    this.used = 0;
    this.file.write(rows);
  }
}

/** For each number below 10,000, its four characters in one word. */
function fourDigits(): Int32Array {
  const words = new Int32Array(10_000).fill(0x3030_3030);
  for (let value = 1; value < words.length; value++)
    words[value] = (words[(value / 10) | 0] << 8) | (ZERO + (value % 10));
  return words;
}
