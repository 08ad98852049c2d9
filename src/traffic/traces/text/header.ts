import type { TimeUnit } from '../options.js';
import { type Column, type GivenColumns, isPlace, Titles } from './column-names.js';
import { ColumnValues, NUMBERS } from './column-values.js';
import { isNumber } from './numbers.js';
import { DELIMITERS, isComment, type Layout, splitLine } from './text-file.js';
import { isClock } from './timestamps.js';

const TITLE_LINES = 50;
const SAMPLED_ROWS = 200;
const LONGEST_HEADER = 10_000;
/** No IP packet is longer. */
const LONGEST_PACKET = 65_535;

/** The kinds of table, and the columns that each needs. */
const SHAPES = {
  cells: ['slot', 'input', 'output'],
  records: ['time', 'src', 'dst', 'bytes'],
  demands: ['src', 'dst', 'demand'],
} satisfies Record<string, Column[]>;
export type Shape = keyof typeof SHAPES;

/** A table's start, before it is known which column is which. */
export interface Table extends Layout {
  titles: Titles;
  /** False if its columns are known only by their places, which then stand for titles. */
  hasTitles: boolean;
}

export interface Header extends Layout {
  format: 'slot-csv' | 'packet-csv' | 'flow-csv' | 'demand-csv';
  titles: string[];
  hasTitles: boolean;
  /** For each column in use, its place, and for a host also the places that stand in where that is empty. */
  columns: Partial<Record<Column | 'back' | 'forth', number[]>>;
  timeUnit?: TimeUnit;
}

/** Finds the header among a file's first lines, and with it the delimiter. Names propose columns, and values choose. */
export function findHeader(sample: readonly string[], given: GivenColumns = {}): Header | undefined {
  const shapes = shapesFor(given);
  const isByPlace = shapes.some((shape) => keysOf(shape).every((key) => isPlace(given[key] ?? '')));
  const tables = isByPlace
    ? [findTable(sample, given)].filter((table) => table !== undefined)
    : titledTables(sample, given);
  for (const table of tables) {
    if (Object.values(given).some((column) => table.titles.find(column) < 0)) continue;
    for (const shape of shapes) {
      const header = headerOf(shape, table, sample, given);
      if (header) return header;
    }
  }
  return undefined;
}

/** The kinds of table that `--columns` leaves open. */
export function shapesFor({ slot, demand, time, bytes, back, forth }: GivenColumns): Shape[] {
  if (slot || demand) return [slot ? 'cells' : 'demands'];
  return time || bytes || back || forth ? ['records'] : ['cells', 'records', 'demands'];
}

/** What `--columns` calls the columns of a kind of table. */
export function keysOf(shape: Shape): (keyof GivenColumns & Column)[] {
  return shape === 'cells' ? ['slot', 'src', 'dst'] : SHAPES[shape];
}

export function missingFrom(titles: Titles, shape: Shape): Column[] {
  return SHAPES[shape].filter((column) => titles.placesOf(column).length === 0);
}

function headerOf(
  shape: Shape,
  table: Table,
  sample: readonly string[],
  given: GivenColumns,
): Header | undefined {
  const { titles } = table;
  const missing = missingFrom(titles, shape);
  // A list of three columns may count its demands in bytes.
  const amounts = titles.placesOf(shape === 'demands' && !missing.includes('demand') ? 'demand' : 'bytes');
  const isShortList = shape === 'demands' && titles.texts.filter(Boolean).length === 3 && amounts.length > 0;
  if (missing.some((column) => !(column === 'demand' && isShortList))) return undefined;

  const values = valuesOf(table, sample);
  const base = { ...table, titles: titles.texts };
  if (shape === 'cells') {
    const [slot, src, dst] = SHAPES.cells.map((column) => values.choose(titles.placesOf(column), NUMBERS));
    return {
      ...base,
      format: 'slot-csv',
      numberColumns: [slot, src, dst],
      columns: { slot: [slot], src: [src], dst: [dst] },
    };
  }
  const [src, dst] = values.chooseHosts(titles.placesOf('src'), titles.placesOf('dst'));
  if (shape === 'demands') {
    const demand = values.choose(amounts, NUMBERS);
    // With more columns, one may be a time under a name that we do not know.
    const isPlain = /^demand/i.test(titles.texts[demand]) && titles.placesOf('time').length === 0;
    if (!(isShortList || isPlain || given.demand)) return undefined;
    return {
      ...base,
      format: 'demand-csv',
      numberColumns: [demand],
      columns: { src, dst, demand: [demand] },
    };
  }

  const time = values.choose(titles.placesOf('time'), ['clock', ...NUMBERS]);
  const bytes = values.choose(amounts, ['port', 'whole'], NUMBERS);
  const { back, forth } = titles.directionsOf(bytes);
  const areFlows =
    titles.speakOfFlows(time, bytes) ||
    (back ?? forth) !== undefined ||
    (given.bytes !== undefined && values.numbers(bytes).some((size) => size > LONGEST_PACKET));
  const directions = {
    ...(back !== undefined && { back: [back] }),
    ...(forth !== undefined && { forth: [forth] }),
  };
  return {
    ...base,
    format: areFlows ? 'flow-csv' : 'packet-csv',
    numberColumns: [time, bytes],
    columns: { time: [time], src, dst, bytes: [bytes], ...directions },
    timeUnit: titles.timeUnitAt(time),
  };
}

/** The titles of the columns in use, for a result to name. */
export function columnsUsed({ columns, titles }: Header): Record<string, string[]> {
  return Object.fromEntries(
    Object.entries(columns).map(([column, places]) => [
      column,
      places.map((place) => titles[place] || `${place + 1}`),
    ]),
  );
}

export function valuesOf({ firstLine, delimiter }: Layout, sample: readonly string[]): ColumnValues {
  const lines = sample.slice(firstLine, firstLine + SAMPLED_ROWS).filter((line) => !isComment(line));
  return new ColumnValues(lines.map((line) => splitLine(line, delimiter)));
}

/** A CDF needs no header, but with one its columns may be anywhere. `numberColumns` are its size and its share. */
export function findCdfHeader(sample: readonly string[]): Layout | undefined {
  for (const { firstLine, delimiter, titles } of titledTables(sample)) {
    const numberColumns = [titles.placesOf('bytes')[0], titles.placesOf('share')[0]];
    if (!numberColumns.every((column) => column >= 0)) continue;
    // A title such as "flow size CDF" has the same words, but not the shape of the row below.
    if (splitLine(sample[firstLine] ?? '', delimiter).length === titles.texts.length) {
      return { firstLine, delimiter, numberColumns };
    }
  }
  return undefined;
}

/** Each of the first lines as a header, split in each way. */
export function* titledTables(sample: readonly string[], given?: GivenColumns): Generator<Table> {
  for (const [index, line] of sample.slice(0, TITLE_LINES).entries()) {
    if (line.length > LONGEST_HEADER) continue;
    for (const delimiter of DELIMITERS) {
      const texts = titlesIn(line, delimiter);
      // Below a row of data, a line of names is a remark.
      if (texts.length >= 3 && texts.every(isNumber)) return;
      yield { firstLine: index + 1, delimiter, titles: new Titles(texts, given), hasTitles: true };
    }
  }
}

/** Finds a table by its first row of data, whatever its columns are called, and whether or not they are. */
export function findTable(sample: readonly string[], given: GivenColumns = {}): Table | undefined {
  const lines = sample.slice(0, TITLE_LINES).map((line) => line.slice(0, LONGEST_HEADER));
  const isValue = (field = ''): boolean => isNumber(field) || isClock(field);
  const tables = DELIMITERS.flatMap((delimiter): Table[] => {
    const rows = lines.map((line) => (isComment(line) ? [] : splitLine(line, delimiter)));
    const widths = rows
      .map(({ length }) => length)
      .filter((width) => width > 0)
      .sort((a, b) => a - b);
    const leastWidth = Math.max(3, Math.ceil(widths[widths.length >> 1] / 2));
    const first = rows.findIndex(
      (row) =>
        row.length >= leastWidth && 4 * row.filter(isValue).length >= Math.min(row.filter(Boolean).length, 8),
    );
    if (first < 0) return [];
    const isHeader = (line: string): boolean => {
      const texts = titlesIn(line, delimiter);
      return texts.length >= rows[first].length && texts.some((text) => /\p{L}/u.test(text));
    };
    const above = lines.slice(0, first).map(isHeader).lastIndexOf(true);
    const hasTitles = above >= 0;
    const places = Array.from(
      { length: Math.max(...rows.slice(first).map(({ length }) => length)) },
      (_, place) => `${place + 1}`,
    );
    const titles = new Titles(hasTitles ? titlesIn(lines[above], delimiter) : places, given);
    return [{ firstLine: hasTitles ? above + 1 : first, delimiter, titles, hasTitles }];
  });
  return tables[0];
}

/** Zeek names its columns after "#fields". */
function titlesIn(line: string, delimiter: string): string[] {
  return splitLine(line.replace(/^#fields\W|^#+ */i, ''), delimiter);
}
