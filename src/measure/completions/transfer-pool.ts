import { doubled } from '../../traffic/traces/replay/shared-inputs.js';
import type { PlacedRecords } from '../../traffic/traces/transfers.js';

/** A packet or flow in the pool, from when it starts to enter until its last cell has left. */
export type Transfer = number;
export const NO_TRANSFER: Transfer = -1;

/** A transfer is the offset of its fields, which fill one cache line. */
export const ID = 0;
export const INPUT = 1;
export const OUTPUT = 2;
export const BYTES = 3;
export const CELLS = 4;
/** The slot in which it reached its input. */
export const START = 5;
/** The count of cells that its VOQ has admitted, up to its last. */
export const LAST_CELL = 6;
/** The next transfer in its VOQ, or among the free ones. */
export const NEXT = 7;
const FIELDS = 8;

/** The transfers that are in the switch. A million objects would cost more to collect than the switch to simulate. */
export class TransferPool {
  /** Replaced as the pool grows. */
  fields = new Float64Array(64 * FIELDS);
  private used = 0;
  private firstFree = NO_TRANSFER;

  add(record: PlacedRecords, cells: number): Transfer {
    const transfer = this.allocate();
    const { fields } = this;
    fields[transfer + ID] = record.id;
    fields[transfer + INPUT] = record.source;
    fields[transfer + OUTPUT] = record.destination;
    fields[transfer + BYTES] = record.size;
    fields[transfer + CELLS] = cells;
    fields[transfer + START] = record.time - record.wait;
    fields[transfer + NEXT] = NO_TRANSFER;
    return transfer;
  }

  free(transfer: Transfer): void {
    this.fields[transfer + NEXT] = this.firstFree;
    this.firstFree = transfer;
  }

  private allocate(): Transfer {
    const transfer = this.firstFree;
    if (transfer !== NO_TRANSFER) {
      this.firstFree = this.fields[transfer + NEXT] | 0;
      return transfer;
    }
    if (this.used === this.fields.length) this.fields = doubled(this.fields);
    this.used += FIELDS;
    return this.used - FIELDS;
  }
}
