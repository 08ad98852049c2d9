import { InputError } from '../../../support/errors.js';
import type { Settings, TextFormat } from '../options.js';
import { describeNearHeader, describeTable } from '../text/column-advice.js';
import { parseColumns } from '../text/column-names.js';
import { isAddress } from '../text/column-values.js';
import { isWebPage } from '../text/decode.js';
import { findCdfHeader, findHeader, findTable, type Header } from '../text/header.js';
import { isNumber, roughValue } from '../text/numbers.js';
import { wordsOf } from '../text/row.js';
import { isComment, type Layout, splitLine, type TextFile } from '../text/text-file.js';
import { isDateOrTime, joinDateAndTime } from '../text/timestamps.js';
import { looksLikeOpera } from './opera.js';

type HeaderlessFormat = Exclude<TextFormat, Header['format']>;
type Detected = Header | (Layout & { format: HeaderlessFormat });

/** A space comes before a comma here, since "1,5 2,5" splits into numbers at either. */
const DELIMITERS = ['\t', ';', '|', ' ', ','];
const SAMPLED_LINES = 60;
const TIMED_TABLES = ['packet-csv', 'flow-csv'];
const TABLES = [...TIMED_TABLES, 'slot-csv'];
const COUNTED = ['ns3', 'ns3-rdma', 'coflow', 'sincronia'];
/** What stands where a number should: a percentage, a spreadsheet's error, or a missing value. */
const STAND_IN = /^([\d.,]+%|#.+|nan|-?inf|n\/?a|null|none)$/i;

const SEARCHED_LINES = 20;

/** Finds a text file's format and layout from its first lines, unless the options say what they are. */
export function detect(file: TextFile, { traceFormat: wanted, columns }: Settings): Detected {
  const { name, sample } = file;
  const given = columns === undefined ? undefined : parseColumns(columns);
  const isTable = wanted ? TABLES.includes(wanted) : given !== undefined;
  const header = isTable || !wanted ? findHeader(sample, given) : undefined;
  if (header && !wanted) return header;
  if (header && TIMED_TABLES.includes(header.format) && TIMED_TABLES.includes(wanted as TextFormat)) {
    return { ...header, format: wanted as Header['format'] };
  }
  if (header && header.format === wanted) return header;
  if (header)
    throw new InputError(
      `${name} has the columns of a ${header.format} file, not of a ${wanted} file; leave out --trace-format`,
    );
  if (isTable) {
    const fault = (!given && describeNearHeader(file)) || describeTable(file, given);
    throw new InputError(fault ? `${name}, ${fault}` : `${name} is no table of three or more columns`);
  }

  const cdf = (wanted ?? 'cdf') === 'cdf' && findCdfHeader(sample);
  if (cdf) return { ...cdf, format: 'cdf' };

  const { delimiter, lines } = splitBest(sample.slice(0, SAMPLED_LINES));
  const format = (wanted as HeaderlessFormat | undefined) ?? formatOf(lines);
  // Rows under a faulty header, or none, would pass for a matrix or a CDF.
  const fault =
    !wanted && [undefined, 'matrix', 'cdf', 'opera'].includes(format) && describeHeaderFault(file, format);
  if (fault) throw new InputError(`${name}, ${fault}`);
  if (!format) throw new InputError(`${name} ${whatElse(sample)}`);
  return { format, delimiter, firstLine: firstLineOf(format, lines)?.index ?? 0 };
}

/** Splits at the delimiter that makes the most lines look like data. */
function splitBest(sample: readonly string[]): { delimiter: string; lines: SampledLine[] } {
  const splits = DELIMITERS.map((delimiter) => {
    const rows = sample.map((line) => (isComment(line.trimStart()) ? [] : splitLine(line, delimiter)));
    const lines = rows.map((fields, index) => ({ index, words: joinDateAndTime(wordsOf(fields)) }));
    const score = lines.filter((line) => rows[line.index].length > 1 && isData(line)).length;
    return { delimiter, score, lines: lines.filter(({ words }) => words.length > 0) };
  });
  return splits.reduce((best, next) => (next.score > best.score ? next : best));
}

function formatOf(lines: SampledLine[]): HeaderlessFormat | undefined {
  if (lines.some(isHtsim)) return 'htsim';
  if (lines.some(isCoflow)) return 'coflow';
  const width = usualWidth(lines);
  const rows = lines.filter(isData);
  if (rows[0]?.words.length === 2 && rows.slice(1, 3).some(isSincronia)) return 'sincronia';
  if (width === 3 && isNs2Cdf(rows)) return 'cdf';
  if ((width === 5 || width === 6) && rows.some(({ words }) => words.length === 1)) return 'ns3';
  if (width === 4 && looksLikeOpera(rows.map(({ words }) => words.map(roughValue)))) return 'opera';
  if (width === 2 && (rows.length !== 2 || isTwoPointCdf(rows))) return 'cdf';
  return width > 1 ? 'matrix' : undefined;
}

/** Titles lie before this line. A row with a fault is still a row, to be reported and not passed over. */
function firstLineOf(format: HeaderlessFormat, lines: SampledLine[]): SampledLine | undefined {
  if (format === 'htsim') return lines.find(isHtsim);
  const numbersIn = (words: string[]): number =>
    words.filter((word) => isNumber(word.normalize('NFKC')) || STAND_IN.test(word) || isDateOrTime(word))
      .length;
  // A flow file starts with its counts. A row of a table may have one word: a label, or a fault.
  const enough = COUNTED.includes(format) ? Infinity : Math.max(2, usualWidth(lines) - 1);
  return lines.find(({ words }) => numbersIn(words) >= Math.min(enough, words.length));
}

/** The median count of words in the rows that have several. */
function usualWidth(lines: SampledLine[]): number {
  const widths = lines
    .filter((line) => line.words.length > 1 && isData(line))
    .map(({ words }) => words.length);
  return widths.sort((a, b) => a - b)[widths.length >> 1] ?? 0;
}

/** Numbers, after a label perhaps, or a row of a flow file. */
function isData(line: SampledLine): boolean {
  const { words } = line;
  const numbers = words.length > 2 ? words.slice(1) : words;
  const numeric =
    numbers.length > 0 && numbers.every((word) => isNumber(word.replace(/%$/, '')) && !word.endsWith(','));
  return numeric || isHtsim(line) || isCoflow(line);
}

// What the rows of each format without a header look like.

interface SampledLine {
  index: number;
  words: string[];
}

function isHtsim({ words }: SampledLine): boolean {
  return /^\d+->\d+$/.test(words[0]) || (/^(nodes|connections)$/i.test(words[0]) && /^\d+$/.test(words[1]));
}

function isCoflow({ words }: SampledLine): boolean {
  return words.length >= 6 && isNumber(words[0]) && words.some((word) => /^\d+:[\d.,]+$/.test(word));
}

function isTwoPointCdf([first, second]: SampledLine[]): boolean {
  return /^0[.,]?0*$/.test(first.words[1]) && /^1(00)?([.,]0*)?$/.test(second.words[1]);
}

/** The third number counts the triples that follow the fifth. The sample cuts a row of thousands short. */
function isSincronia({ words }: SampledLine): boolean {
  const length = 5 + 3 * Number(words[2]);
  return length > 5 && (words.length === length || (words.length > 3000 && words.length < length));
}

/** Sizes that rise, an unused 1 or count, and shares that rise. */
function isNs2Cdf(lines: SampledLine[]): boolean {
  const rows = lines.filter(({ words }) => words.length === 3);
  const [sizes, middle, shares] = [0, 1, 2].map((column) =>
    rows.map(({ words }) => Number(words[column].replace(',', '.'))),
  );
  const rises = (values: number[]): boolean =>
    values.every((value, index) => value >= (values[index - 1] ?? 0));
  const top = shares[shares.length - 1];
  // Three rows may as well be a matrix, and whole numbers a slot trace.
  const unused = middle.every((value) => value === 1) || rows.length > 3;
  const areShares =
    top === 100 ? middle.every((value) => value === 1) : top <= 1 && shares.some((share) => share % 1 > 0);
  return unused && areShares && rises(sizes) && rises(shares);
}

/** For rows that need a header and have no good one: the line, and what to do. */
function describeHeaderFault(file: TextFile, format?: HeaderlessFormat): string | undefined {
  const { sample } = file;
  const nfdump = sample.findIndex((line) => /^Date (first seen|flow start) /.test(line));
  if (nfdump >= 0) return `line ${nfdump + 1}: this is nfdump's table for people; run nfdump with -o csv`;
  if (isMarkup(sample)) return undefined;
  const hasAddresses = sample.slice(0, SEARCHED_LINES).some(isPacket);
  const table = findTable(sample);
  // The files of opera-sim have no titles, so titles over their four columns may well mean something else.
  const isTable =
    hasAddresses || !format || (format === 'opera' && table?.hasTitles && table.titles.texts.length === 4);
  const fault = describeNearHeader(file) ?? (isTable ? describeTable(file) : undefined);
  if (!fault || !hasAddresses || table?.hasTitles) return fault;
  return `${fault}; tshark writes a header with -E header=y, and nfdump without -q`;
}

function isPacket(line: string): boolean {
  const words = line.split(/[\s,;|"]+/, 100);
  return words.filter(isAddress).length >= 2 && words.some(isNumber);
}

function isMarkup(sample: readonly string[]): boolean {
  return /^\s*[[{<]/.test(sample.join(''));
}

function whatElse(sample: readonly string[]): string {
  const text = sample.join('').trim();
  if (text === '') return 'is empty';
  if (isWebPage(text)) return 'is a web page, not a trace; use the link to the raw file';
  if (isMarkup(sample)) return 'is JSON or XML; export it as CSV with the header time,src,dst,bytes';
  return 'is not in a known format: a CSV needs the header slot,input,output or time,src,dst,bytes';
}
