import { type Column, type Columns, columnsOf } from './columns.js';
import { isNumber } from './numbers.js';
import { DELIMITERS, type Layout, splitLine } from './text-file.js';

const TITLE_LINES = 50;

export interface Header extends Layout, Columns {
  format: 'slot-csv' | 'packet-csv' | 'flow-csv';
  titles: string[];
}

const REQUIRED: Column[][] = [
  ['slot', 'input', 'output'],
  ['time', 'source', 'destination', 'bytes'],
];

/** Finds the header among a file's first lines, and with it the delimiter. */
export function findHeader(sample: readonly string[]): Header | undefined {
  for (const { missing, header } of candidates(sample)) if (missing.length === 0) return header;
  return undefined;
}

/** A CDF needs no header, but with one its columns may be anywhere. `numberColumns` are its size and its share. */
export function findCdfHeader(sample: readonly string[]): Layout | undefined {
  for (const { header } of candidates(sample)) {
    const { firstLine, delimiter, titles, columns } = header;
    const numberColumns = [columns.bytes[0], columns.share[0]];
    if (!numberColumns.every((column) => column >= 0)) continue;
    // A title such as "flow size CDF" has the same words, but not the shape of the row below.
    if (splitLine(sample[firstLine] ?? '', delimiter).length === titles.length) {
      return { firstLine, delimiter, numberColumns };
    }
  }
  return undefined;
}

/** For a file whose header is nearly right, what it lacks. */
export function describeNearHeader(sample: readonly string[]): string | undefined {
  const near = [...candidates(sample)].filter(({ missing, found }) => found >= 2 && missing.length > 0);
  const [best] = near.sort((a, b) => a.missing.length - b.missing.length || b.found - a.found);
  if (!best) return undefined;
  const lacks = `the header has no column for ${best.missing.join(' or ')}`;
  return `line ${best.header.firstLine}: ${lacks}; it needs slot,input,output or time,src,dst,bytes`;
}

function* candidates(
  sample: readonly string[],
): Generator<{ header: Header; missing: Column[]; found: number }> {
  for (const [index, line] of sample.slice(0, TITLE_LINES).entries()) {
    if (line.length > 10_000) continue;
    for (const delimiter of DELIMITERS) {
      // Zeek names its columns after "#fields".
      const titles = splitLine(line.replace(/^#fields\W|^#+ */i, ''), delimiter);
      // Below a row of data, a line of names is a remark.
      if (titles.length >= 3 && titles.every(isNumber)) return;
      const meaning = columnsOf(titles);
      const { columns, areFlows } = meaning;
      for (const required of REQUIRED) {
        const missing = required.filter((column) => columns[column].length === 0);
        const numbers: Column[] = required.includes('slot') ? required : ['time', 'bytes'];
        const header: Header = {
          format: required.includes('slot') ? 'slot-csv' : areFlows ? 'flow-csv' : 'packet-csv',
          firstLine: index + 1,
          delimiter,
          numberColumns: numbers.map((column) => columns[column][0]),
          titles,
          ...meaning,
        };
        yield { header, missing, found: required.length - missing.length };
      }
    }
  }
}
