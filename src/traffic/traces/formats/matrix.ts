import { InputError } from '../../../support/errors.js';
import { counted, formatNumber } from '../../../support/format.js';
import { MAX_PORTS } from '../../../switch/ports.js';
import { describeTable } from '../text/column-advice.js';
import { isNumber } from '../text/numbers.js';
import type { Row } from '../text/row.js';
import { splitLine } from '../text/text-file.js';
import { isDateOrTime, joinDateAndTime } from '../text/timestamps.js';
import { quote } from '../wording.js';
import type { Reading } from './reading.js';
import { TOTAL } from './table.js';

export const MOST_ENTRIES = 20_000_000;
/** A file this narrow is more often a trace that has lost its header than a series of tiny matrices. */
const WIDEST_DOUBTFUL = 6;
const TIME_TITLE = /^(time|timestamp|ts|date|epoch)$/i;

/** Square matrices of `side` hosts, each row by row. */
export interface Matrices {
  side: number;
  matrices: Float64Array[];
  /** Of the hosts, for a host map to find them by. */
  names?: string[];
}

interface Rows {
  rows: Float64Array[];
  /** The rows that follow an empty line, a comment or a heading. */
  gaps: Set<number>;
  /** Each row was labelled with its time. */
  timed: boolean;
}

/** One matrix as n rows of n, several of those stacked, or one row-major matrix a line. */
export async function readMatrices(reading: Reading): Promise<Matrices> {
  const { file, layout, settings, note } = reading;
  const { rows, gaps, timed } = await readRows(reading);
  const width = rows[0]?.length ?? 0;
  const root = Math.sqrt(width);
  const stackable = width >= 2 && width <= MAX_PORTS && rows.length % width === 0;
  const inBlocks = stackable && rows.every((_, index) => index === 0 || index % width > 0 || gaps.has(index));
  const oneALine = Number.isInteger(root) && root >= 2 && root <= MAX_PORTS;
  const shape = `${counted(rows.length, 'row')} of ${counted(width, 'number')}`;

  const wanted = settings.traceFormat ?? (timed && oneALine ? 'matrix-series' : undefined);
  if (!wanted && !inBlocks && width <= WIDEST_DOUBTFUL) {
    const table = describeTable(file) ?? `line ${layout.firstLine + 1}: ${shape} are no known table`;
    const readings = [
      table,
      width === 3 && 'for a slot trace give --columns slot=1,src=2,dst=3',
      (stackable || oneALine) && 'for traffic matrices give --trace-format matrix-series',
    ];
    throw new InputError(`${file.name}, ${readings.filter(Boolean).join('; ')}`);
  }
  if (oneALine && (wanted ? wanted === 'matrix-series' : !inBlocks)) return { side: root, matrices: rows };
  if (!stackable) {
    const advice = wanted
      ? ''
      : '; for a table of packets or flows give --columns time=PLACE,src=PLACE,dst=PLACE,bytes=PLACE';
    throw new InputError(`${file.name} has ${shape}, which do not make square matrices${advice}`);
  }
  if (!wanted && rows.length === width && (width <= 4 || (oneALine && width > 64))) {
    note(`${shape} are read as one traffic matrix; ${otherReading(width)}`);
  }
  const matrices = Array.from({ length: rows.length / width }, () => new Float64Array(width * width));
  for (const [index, row] of rows.entries()) {
    matrices[Math.floor(index / width)].set(row, (index % width) * width);
  }
  return { side: width, matrices };
}

function otherReading(width: number): string {
  if (width > 4) return 'for one matrix a line give --trace-format matrix-series';
  return width === 2 ? 'for a flow-size CDF give --trace-format cdf' : 'a trace needs a header, or --columns';
}

async function readRows({ file, layout, note }: Reading): Promise<Rows> {
  const [corner = ''] = splitLine(file.sample[layout.firstLine - 1] ?? '', layout.delimiter);
  let timed = false;
  const rows: Float64Array[] = [];
  const gaps = new Set<number>();
  let previousLine = 0;
  let labelled: boolean | undefined;
  let notALabel: InputError | undefined;
  await file.eachRow(layout, (row) => {
    const cells = joinDateAndTime(cellsOf(row));
    if (cells.length > MAX_PORTS ** 2 + 1) {
      throw row.error(`the row is past the limit of a matrix of ${formatNumber(MAX_PORTS)} ports`);
    }
    if (!cells.some(isNumber)) return;
    if (TOTAL.test(cells[0])) return note(`line ${row.line} is a total, and is left out`);
    // A spreadsheet or pandas numbers the columns after an empty corner, and then numbers the rows too.
    if (labelled === undefined && cells[0] === '' && isCounting(cells.slice(1))) {
      labelled = true;
      return;
    }
    if (labelled === undefined) {
      // Under the title "time", a number is a label too, if that leaves a square.
      timed =
        isDateOrTime(cells[0]) || (TIME_TITLE.test(corner) && Number.isInteger(Math.sqrt(cells.length - 1)));
      labelled = timed || (cells[0] !== '' && !isNumber(cells[0]));
      if (labelled && !timed) notALabel = row.error(`an entry ${quote(cells[0])} is not a number`);
    }
    // The word that began the first row was a label only if the other rows have one too.
    if (notALabel && isNumber(cells[0])) throw notALabel;
    const entries = Float64Array.from(cells.slice(labelled ? 1 : 0), (cell) => row.amount(cell, 'an entry'));
    const width = (rows[0] ?? entries).length;
    if (entries.length !== width) {
      throw row.error(
        `the row has ${counted(entries.length, 'entry', 'entries')}, and the first has ${width}`,
      );
    }
    if ((rows.length + 1) * width > MOST_ENTRIES) {
      throw row.error(
        `the series is past the limit of ${formatNumber(MOST_ENTRIES)} entries; split the file`,
      );
    }
    if (row.line > previousLine + 1) gaps.add(rows.length);
    previousLine = row.line;
    rows.push(entries);
  });
  return { rows, gaps, timed };
}

/** Unlike `words`, this keeps an empty cell, so that a hole is reported and not closed up. */
function cellsOf(row: Row): string[] {
  return row.fields.length === 1 ? row.words() : row.fields;
}

function isCounting(cells: string[]): boolean {
  return Number(cells[0]) <= 1 && cells.every((cell, index) => Number(cell) === Number(cells[0]) + index);
}
