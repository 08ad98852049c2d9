import { InputError } from '../../../support/errors.js';
import type { TextFormat } from '../options.js';
import { findCdfHeader, findHeader, type Header } from '../text/header.js';
import { isNumber } from '../text/numbers.js';
import { wordsOf } from '../text/row.js';
import { isComment, type Layout, splitLine, type TextFile } from '../text/text-file.js';
import { isDateOrTime, joinDateAndTime } from '../text/timestamps.js';
import { isCoflow, isHtsim, isNs2Cdf, isSincronia, isTwoPointCdf, type Line } from './signs.js';
import { describeHeaderFault, whatElse } from './unknown-text.js';

type HeaderlessFormat = Exclude<TextFormat, Header['format']>;
type Detected = Header | (Layout & { format: HeaderlessFormat });

/** A space comes before a comma here, since "1,5 2,5" splits into numbers at either. */
const DELIMITERS = ['\t', ';', '|', ' ', ','];
const SAMPLED_LINES = 60;
const COUNTED = ['ns3', 'ns3-rdma', 'coflow', 'sincronia'];
/** What stands where a number should: a percentage, a spreadsheet's error, or a missing value. */
const STAND_IN = /^([\d.,]+%|#.+|nan|-?inf|n\/?a|null|none)$/i;

/** Finds a text file's format and layout from its first lines. `wanted` overrides the format. */
export function detect({ name, sample }: TextFile, wanted?: TextFormat): Detected {
  const header = findHeader(sample);
  if (header && !wanted) return header;
  if (wanted === 'slot-csv' || wanted === 'packet-csv' || wanted === 'flow-csv') {
    if (header && (header.format === 'slot-csv') === (wanted === 'slot-csv')) {
      return { ...header, format: wanted };
    }
    const columns = wanted === 'slot-csv' ? 'slot,input,output' : 'time,src,dst,bytes';
    throw new InputError(`${name} does not have the header ${columns}`);
  }

  const cdf = (wanted ?? 'cdf') === 'cdf' && findCdfHeader(sample);
  if (cdf) return { ...cdf, format: 'cdf' };

  const { delimiter, lines } = splitBest(sample.slice(0, SAMPLED_LINES));
  const format = wanted ?? formatOf(lines);
  // Rows under a faulty header, or none, would pass for a matrix or a CDF.
  const fault = !wanted && [undefined, 'matrix', 'cdf'].includes(format) && describeHeaderFault(sample);
  if (fault) throw new InputError(`${name}, ${fault}`);
  if (!format) throw new InputError(`${name} ${whatElse(sample)}`);
  return { format, delimiter, firstLine: firstLineOf(format, lines)?.index ?? 0 };
}

/** Splits at the delimiter that makes the most lines look like data. */
function splitBest(sample: readonly string[]): { delimiter: string; lines: Line[] } {
  const splits = DELIMITERS.map((delimiter) => {
    const rows = sample.map((line) => (isComment(line.trimStart()) ? [] : splitLine(line, delimiter)));
    const lines = rows.map((fields, index) => ({ index, words: joinDateAndTime(wordsOf(fields)) }));
    const score = lines.filter((line) => rows[line.index].length > 1 && isData(line)).length;
    return { delimiter, score, lines: lines.filter(({ words }) => words.length > 0) };
  });
  return splits.reduce((best, next) => (next.score > best.score ? next : best));
}

function formatOf(lines: Line[]): HeaderlessFormat | undefined {
  if (lines.some(isHtsim)) return 'htsim';
  if (lines.some(isCoflow)) return 'coflow';
  const width = usualWidth(lines);
  const rows = lines.filter(isData);
  if (rows[0]?.words.length === 2 && rows.slice(1, 3).some(isSincronia)) return 'sincronia';
  if (width === 3 && isNs2Cdf(rows)) return 'cdf';
  if ((width === 5 || width === 6) && rows.some(({ words }) => words.length === 1)) return 'ns3';
  if (width === 2 && (rows.length !== 2 || isTwoPointCdf(rows))) return 'cdf';
  return width > 1 ? 'matrix' : undefined;
}

/** Titles lie before this line. A row with a fault is still a row, to be reported and not passed over. */
function firstLineOf(format: HeaderlessFormat, lines: Line[]): Line | undefined {
  if (format === 'htsim') return lines.find(isHtsim);
  const numbersIn = (words: string[]): number =>
    words.filter((word) => isNumber(word.normalize('NFKC')) || STAND_IN.test(word) || isDateOrTime(word))
      .length;
  // A flow file starts with its counts. A row of a table may have one word: a label, or a fault.
  const enough = COUNTED.includes(format) ? Infinity : Math.max(2, usualWidth(lines) - 1);
  return lines.find(({ words }) => numbersIn(words) >= Math.min(enough, words.length));
}

/** The median count of words in the rows that have several. */
function usualWidth(lines: Line[]): number {
  const widths = lines
    .filter((line) => line.words.length > 1 && isData(line))
    .map(({ words }) => words.length);
  return widths.sort((a, b) => a - b)[widths.length >> 1] ?? 0;
}

/** Numbers, after a label perhaps, or a row of a flow file. */
function isData(line: Line): boolean {
  const { words } = line;
  const numbers = words.length > 2 ? words.slice(1) : words;
  const numeric =
    numbers.length > 0 && numbers.every((word) => isNumber(word.replace(/%$/, '')) && !word.endsWith(','));
  return numeric || isHtsim(line) || isCoflow(line);
}
