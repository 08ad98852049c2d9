import { ReadlineParser } from '@serialport/parser-readline';

/** Longer than any report. The parser would buffer an endless line, in quadratic time. */
const LONGEST_LINE = 448;
const PIECE = 128;
const NEWLINE = Buffer.from('\n');

/** Splits bytes into lines. An overlong line comes out in pieces, none of which passes its CRC. */
export class LineReader {
  // Latin-1, so that a stray byte cannot start a character that swallows the next.
  private readonly parser = new ReadlineParser({
    encoding: 'latin1',
    includeDelimiter: true,
    readableObjectMode: true,
  });
  private unfinished = 0;

  push(bytes: Uint8Array): string[] {
    const lines: string[] = [];
    for (let start = 0; start < bytes.length; start += PIECE) {
      const piece = bytes.subarray(start, start + PIECE);
      this.parse(piece, lines);
      const last = piece.lastIndexOf(NEWLINE[0]);
      this.unfinished = last < 0 ? this.unfinished + piece.length : piece.length - last - 1;
      if (this.unfinished > LONGEST_LINE) {
        this.parse(NEWLINE, lines);
        this.unfinished = 0;
      }
    }
    return lines;
  }

  private parse(bytes: Uint8Array, lines: string[]): void {
    this.parser.write(bytes);
    for (let line: string | null = this.parser.read(); line !== null; line = this.parser.read()) {
      const text = line.replace(/\r?\n$/, '');
      if (text !== '') lines.push(text);
    }
  }
}
