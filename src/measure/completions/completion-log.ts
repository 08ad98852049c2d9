import type { OutputFiles } from '../../support/output-file.js';
import { NumberRows } from '../../traffic/traces/number-rows.js';
import type { Transfers } from '../../traffic/traces/transfers.js';
import { BYTES, ID, INPUT, OUTPUT, START, type Transfer } from './transfer-pool.js';

const COLUMNS = ['id', 'input', 'output', 'bytes', 'start', 'end'];

/** The file of `--completions`: a row for each packet or flow, as it finishes. */
export class CompletionLog {
  private readonly rows: NumberRows;

  constructor(
    path: string,
    private readonly transfers: Transfers,
    files?: OutputFiles,
  ) {
    const { coflows, slotSeconds } = transfers;
    const columns = [...COLUMNS, ...(coflows ? ['coflow'] : []), ...(slotSeconds ? ['seconds'] : [])];
    this.rows = new NumberRows(path, columns, files);
  }

  write(fields: Float64Array, transfer: Transfer, end: number): void {
    const { rows } = this;
    const { coflows, slotSeconds } = this.transfers;
    const start = fields[transfer + START];
    rows.whole(fields[transfer + ID]);
    rows.whole(fields[transfer + INPUT]);
    rows.whole(fields[transfer + OUTPUT]);
    rows.whole(fields[transfer + BYTES]);
    rows.whole(start);
    rows.whole(end);
    if (coflows) rows.whole(coflows.numbers[coflows.indexOf(fields[transfer + ID])]);
    if (slotSeconds) rows.decimal((end - start) * slotSeconds);
    rows.endRow();
  }

  close(): void {
    this.rows.close();
  }
}
