import type { PortOf } from '../hosts/balance.js';
import type { SpoolCursor } from './spool.js';

interface BurstLayout {
  portOf: PortOf;
  cellBytes: number;
  /** The window, in the records' own time. */
  from: number;
  until: number;
}

/** One pass over the records in the window, in order of time, each seen as cells from an input to an output. */
export class Bursts {
  /** From the start of the window. */
  time = 0;
  input = 0;
  output = 0;
  cells = 0;
  bytes = 0;
  id = -1;
  /** The records passed over so far as outside the window. */
  readonly outside = { records: 0, bytes: 0 };

  constructor(
    private readonly records: SpoolCursor,
    private readonly layout: BurstLayout,
  ) {}

  next(): boolean {
    const { records, outside } = this;
    const { portOf, cellBytes, from, until } = this.layout;
    while (records.next()) {
      if (records.time < from || records.time >= until) {
        // The two directions of a connection are one record.
        if (records.id !== this.id) outside.records++;
        this.id = records.id;
        outside.bytes += records.size;
        continue;
      }
      this.time = records.time - from;
      this.input = portOf(records.source);
      this.output = portOf(records.destination);
      this.cells = Math.ceil(records.size / cellBytes);
      this.bytes = records.size;
      this.id = records.id;
      return true;
    }
    return false;
  }
}
