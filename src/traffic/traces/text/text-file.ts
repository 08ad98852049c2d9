import Papa from 'papaparse';
import { InputError } from '../../../support/errors.js';
import { formatNumber } from '../../../support/format.js';
import { peek, type Source } from '../input/source.js';
import { decodeLines } from './decode.js';
import { jsonLinesAsCsv, keysOfJsonLines } from './json-lines.js';
import { type DecimalMark, decimalMarkOf, plainNumber } from './numbers.js';
import { Row, wordsOf } from './row.js';

const SAMPLE_CHARACTERS = 1 << 16;
const SAMPLE_LINES = 1000;
const LONGEST_QUOTED = 1_000_000;
/** A spreadsheet may end in a million empty rows. Each row of data allows ten more. */
const MOST_EMPTY_ROWS = 1_500_000;

/** In order of trust: a comma may also be a decimal mark, and a space may be padding. */
export const DELIMITERS = ['\t', ';', '|', ',', ' '];

/** Where a file's rows start, and how they are written. */
export interface Layout {
  /** Counts from 0. Titles and any header lie before it. */
  firstLine: number;
  delimiter: string;
  /** The columns that hold numbers, if not all do. */
  numberColumns?: number[];
}

/** The one place that turns text into rows, whatever program or country saved it. */
export class TextFile {
  private constructor(
    readonly name: string,
    /** The first lines, from which the format is found. */
    readonly sample: readonly string[],
    private readonly pieces: AsyncIterable<string>,
    /** The lines at the top that the file itself does not have. */
    readonly addedLines: number,
  ) {}

  static async open(source: Source): Promise<TextFile> {
    const file = await TextFile.of(source.name, decodeLines(source));
    const keys = keysOfJsonLines(file.sample);
    return keys ? TextFile.of(file.name, jsonLinesAsCsv(file.name, keys, file.pieces), 1) : file;
  }

  private static async of(name: string, pieces: AsyncIterable<string>, addedLines = 0): Promise<TextFile> {
    const { head, all } = await peek(pieces, SAMPLE_CHARACTERS);
    // Cut at a fixed length, so that the result cannot depend on how a pipe delivers the file.
    const text = head.join('');
    const sample = text.slice(0, text.indexOf('\n', Math.min(SAMPLE_CHARACTERS, text.length) - 1));
    return new TextFile(name, sample.split('\n', SAMPLE_LINES).map(shortened), all, addedLines);
  }

  /** All of the text, for a format that has no rows. */
  async whole(mostCharacters: number): Promise<string> {
    let text = '';
    for await (const piece of this.pieces) {
      text += piece;
      if (text.length > mostCharacters)
        throw new InputError(`${this.name} is past the limit of ${mostCharacters / 1e6} MB`);
    }
    return text;
  }

  /** Visits every row but the empty ones and `#` comments. A file can be read once. */
  async eachRow(layout: Layout, visit: (row: Row) => void): Promise<void> {
    const row = new Row(this.name, this.decimalMark(layout));
    const parser = new Papa.Parser({ delimiter: layout.delimiter, newline: '\n' });
    let linesToPass = layout.firstLine;
    let nextLine = layout.firstLine + 1 - this.addedLines;
    let emptyRowsLeft = MOST_EMPTY_ROWS;
    let text = '';
    for await (const piece of this.pieces) {
      text += piece;
      for (; linesToPass > 0 && text !== ''; linesToPass--) text = text.slice(text.indexOf('\n') + 1);
      const quoted = text.includes('"');
      const { data, errors, meta } = parser.parse(text, 0, true) as Papa.ParseResult<string[]>;
      for (let index = 0; index < data.length; index++) {
        row.line = nextLine++;
        const lineBreaks = quoted ? data[index].join('').split('\n').length - 1 : 0;
        // A stray quote is harmless, unless it has swallowed the rows after it.
        if (lineBreaks > 0 && errors.some((error) => error.row === index)) {
          throw row.error('a quote is not closed');
        }
        nextLine += lineBreaks;
        row.fields = tidy(data[index], layout.delimiter);
        const empty = row.fields.length === 0 || isComment(row.fields[0]);
        if (!empty) visit(row);
        emptyRowsLeft += empty ? -1 : 10;
        if (emptyRowsLeft < 0) {
          throw row.error(
            `the file is past the limit of ${formatNumber(MOST_EMPTY_ROWS)} empty lines and comments`,
          );
        }
      }
      text = text.slice(meta.cursor);
      if (text.length > LONGEST_QUOTED) break;
    }
    row.line = nextLine;
    if (text !== '') throw row.error('a quote is not closed');
  }

  /** The first rows as numbers, for telling layouts apart. What is not a number is NaN. */
  sampleNumbers(layout: Layout): number[][] {
    const mark = this.decimalMark(layout) ?? '.';
    return this.sample
      .slice(layout.firstLine)
      .filter((line) => !isComment(line.trimStart()))
      .map((line) =>
        wordsOf(splitLine(line, layout.delimiter)).map((word) => Number(plainNumber(word, mark))),
      );
  }

  private decimalMark({ firstLine, delimiter, numberColumns }: Layout): DecimalMark | undefined {
    const values = this.sample.slice(firstLine).flatMap((line) => {
      const fields = isComment(line) ? [] : splitLine(line, delimiter);
      return (
        numberColumns?.map((column) => fields[column] ?? '') ?? fields.flatMap((field) => field.split(/[ :]/))
      );
    });
    const shown = decimalMarkOf(values);
    if (shown || delimiter === ';') return shown;
    // Only semicolons, or commas in the numbers, suggest a country where 1.234 is not a fraction.
    return delimiter !== ',' && values.some((value) => /\d,\d/.test(value)) ? undefined : '.';
  }
}

/** Cuts a very long line between two fields. Its start is enough to tell the format. */
function shortened(line: string): string {
  if (line.length <= SAMPLE_CHARACTERS) return line;
  const start = line.slice(0, SAMPLE_CHARACTERS);
  return start.slice(0, Math.max(...DELIMITERS.map((delimiter) => start.lastIndexOf(delimiter))));
}

/** A spreadsheet's errors, such as #N/A and #DIV/0!, start with the same sign and must not be passed over. */
export function isComment(text: string): boolean {
  return text.startsWith('#') && !/^#(N\/A|NV\b|[A-Z/0¡¿]+[!?])/.test(text);
}

export function splitLine(line: string, delimiter: string): string[] {
  return tidy(Papa.parse<string[]>(line, { delimiter, newline: '\n' }).data[0] ?? [], delimiter);
}

function tidy(fields: string[], delimiter: string): string[] {
  for (let index = 0; index < fields.length; index++) fields[index] = fields[index].trim();
  while (fields.at(-1) === '') fields.pop();
  return delimiter === ' ' ? fields.filter((field) => field !== '') : fields;
}
