import type { OutputFiles } from '../../support/output-file.js';
import type { CellList } from '../../switch/cells.js';
import { NumberRows } from './number-rows.js';

/** Writes cells as a slot trace. */
export class SlotTraceWriter {
  private readonly rows: NumberRows;

  constructor(
    path: string,
    private readonly ports: number,
    files?: OutputFiles,
  ) {
    this.rows = new NumberRows(path, ['slot', 'input', 'output'], files);
  }

  write(slot: number, cells: CellList): void {
    const { rows, ports } = this;
    for (let k = 0; k < cells.count; k++) {
      const input = (cells.voqs[k] / ports) | 0;
      rows.whole(slot);
      rows.whole(input);
      rows.whole(cells.voqs[k] - input * ports);
      rows.endRow();
    }
  }

  close(): void {
    this.rows.close();
  }
}
