import type { Header } from '../text/header.js';
import type { Row } from '../text/row.js';
import type { Reading } from './reading.js';

export const TOTAL = /^(grand )?(total|sum)s?:?$/i;
/** The last lines of nfdump's output. A bare "Summary" heads a table of two more. */
const NFDUMP_FOOTER =
  /^(Summary(:|$)|No match(ing|ed) flows|Time window:|Total (flows|records) processed:|Sys: )/i;

/**
 * Visits the rows under a header, without what is no part of the table: the header again, where files were
 * joined, nfdump's footer, and a spreadsheet's notes. `mend` may put right a row that has too many fields.
 */
export async function eachTableRow(
  { file, layout: header, note }: Reading<Header>,
  visit: (row: Row) => void,
  mend?: (row: Row) => void,
): Promise<void> {
  const { titles } = header;
  const endsInProse = /^info$/i.test(titles.at(-1) ?? '');
  let firstNote: number | undefined;
  let footerRows = 0;
  await file.eachRow(header, (row) => {
    const { fields } = row;
    if (fields.length === titles.length && fields.every((field, index) => field === titles[index])) return;
    if (footerRows-- > 0 && /^(flows|\d+)$/i.test(fields[0])) return;
    if (NFDUMP_FOOTER.test(fields[0])) {
      footerRows = /^summary$/i.test(fields[0]) ? 2 : 0;
      return;
    }
    if (fields.length > titles.length) {
      const onlyNote = titles.every((_, column) => fields[column] === '');
      if (onlyNote || fields[titles.length] === '') firstNote ??= row.line;
      else if (!endsInProse) checkWidth(row, titles.length, mend);
      if (onlyNote) return;
    }
    visit(row);
  });
  if (firstNote) note(`what stands beside the table, from line ${firstNote} on, is left out`);
}

/** A field too many most often comes from a comma in a number, which shifts every field after it. */
function checkWidth(row: Row, columns: number, mend?: (row: Row) => void): void {
  mend?.(row);
  const { length } = row.fields;
  if (length > columns) throw row.error(`the row has ${length} fields, and the header has ${columns}`);
}
