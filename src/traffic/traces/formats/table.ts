import { counted } from '../../../support/format.js';
import { UNSET } from '../text/column-values.js';
import type { Header } from '../text/header.js';
import { isNumber } from '../text/numbers.js';
import type { Row } from '../text/row.js';
import { isDateOrTime } from '../text/timestamps.js';
import type { Reading } from './reading.js';

export const TOTAL = /^(grand )?(total|sum)s?:?$/i;
/** The last lines of nfdump's output. A bare "Summary" heads a table of two more. */
const NFDUMP_FOOTER =
  /^(Summary(:|$)|No match(ing|ed) flows|Time window:|Total (flows|records) processed:|Sys: )/i;
/** The rules that Markdown and databases draw through a table, and their count of its rows. */
const DRAWING = /^(?:[-+=:|]*[-=]{2}[-+=:|]*|\(\d+ rows?\)|\d+ rows? in set\b.*)$/;

/**
 * Visits the rows under a header, without what is no part of the table: the header again, where files were
 * joined, rules, nfdump's footer, and a spreadsheet's notes and sums. `mend` may put right a row that has too many fields.
 */
export async function eachTableRow(
  { file, layout: header, note }: Reading<Header>,
  visit: (row: Row) => void,
  mend?: (row: Row) => void,
): Promise<void> {
  const { titles, hasTitles, columns } = header;
  const inUse = Object.values(columns).flat();
  const isOpenEnded = !hasTitles || /^info$/i.test(titles.at(-1) ?? '');
  const remarks = { count: 0, firstLine: 0 };
  let firstBeside: number | undefined;
  let footerRows = 0;
  await file.eachRow(header, (row) => {
    const { fields } = row;
    if (
      hasTitles &&
      fields.length === titles.length &&
      fields.every((field, index) => field === titles[index])
    )
      return;
    if (footerRows-- > 0 && /^(flows|\d+)$/i.test(fields[0])) return;
    if (NFDUMP_FOOTER.test(fields[0])) {
      footerRows = /^summary$/i.test(fields[0]) ? 2 : 0;
      return;
    }
    if (isDrawing(fields)) return;
    const isNote = inUse.every((place) => !fields[place]);
    if (isNote || fields[titles.length] === '') firstBeside ??= row.line;
    else if (fields.length > titles.length && !isOpenEnded) checkWidth(row, titles.length, mend);
    if (isNote) return;
    if (!isRemark(fields, columns)) visit(row);
    else if (remarks.count++ === 0) remarks.firstLine = row.line;
  });
  if (firstBeside) note(`what stands beside the table, from line ${firstBeside} on, is left out`);
  if (remarks.count > 0) {
    const others = remarks.count > 1 ? `, like ${counted(remarks.count - 1, 'line')} after it` : '';
    note(`line ${remarks.firstLine} is a total or a note, and is left out${others}`);
  }
}

/** The first of `places` that a row fills. */
export function fieldIn(fields: string[], places: number[] = []): string | undefined {
  for (const place of places) if (fields[place] && fields[place] !== UNSET) return fields[place];
  return undefined;
}

function isDrawing(fields: string[]): boolean {
  const last = fields[fields.length - 1];
  return (
    last.length < 10_000 && DRAWING.test(last) && fields.every((field) => field === '' || DRAWING.test(field))
  );
}

/** A sum or a remark under the columns in use lacks a host. So may a faulty record, but that has its time. */
function isRemark(fields: string[], { src, dst, time, slot }: Header['columns']): boolean {
  if (fieldIn(fields, src) && fieldIn(fields, dst)) return false;
  if (fields.some((field) => TOTAL.test(field))) return true;
  const when = fieldIn(fields, time ?? slot ?? [...(src ?? []), ...(dst ?? [])]) ?? '';
  return !(isNumber(when) || isDateOrTime(when) || /\d:\d\d/.test(when));
}

/** A field too many most often comes from a comma in a number, which shifts every field after it. */
function checkWidth(row: Row, columns: number, mend?: (row: Row) => void): void {
  mend?.(row);
  const { length } = row.fields;
  if (length > columns) throw row.error(`the row has ${length} fields, and the header has ${columns}`);
}
