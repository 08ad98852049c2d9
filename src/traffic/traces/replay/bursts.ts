import type { PortOf } from '../hosts/balance.js';
import { EVERY_OTHER_PORT } from '../hosts/hosts.js';
import type { SpoolCursor } from './spool.js';

interface BurstLayout {
  /** Without these two, hosts stay as they are. */
  portOf?: PortOf;
  ports?: number;
  cellBytes: number;
  /** The window, in the records' own time. */
  from: number;
  until: number;
}

/**
 * One pass over the records in the window, in order of time, each seen as cells from an input to an output.
 * A flooded frame comes once for each output, as each copy crosses by itself.
 */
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
  private copiesLeft = 0;

  constructor(
    private readonly records: SpoolCursor,
    private readonly layout: BurstLayout,
  ) {}

  next(): boolean {
    const { records, outside } = this;
    const { portOf, ports = 0, cellBytes, from, until } = this.layout;
    if (this.copiesLeft > 0) {
      this.copiesLeft--;
      this.output = (this.output + 1) % ports;
      return true;
    }
    while (records.next()) {
      if (records.time < from || records.time >= until) {
        // The two directions of a connection are one record.
        if (records.id !== this.id) outside.records++;
        this.id = records.id;
        outside.bytes += records.size;
        continue;
      }
      this.time = records.time - from;
      this.input = portOf ? portOf(records.source) : records.source;
      if (!portOf) this.output = records.destination;
      else if (records.destination !== EVERY_OTHER_PORT) this.output = portOf(records.destination);
      else [this.output, this.copiesLeft] = [(this.input + 1) % ports, ports - 2];
      this.cells = Math.ceil(records.size / cellBytes);
      this.bytes = records.size;
      this.id = records.id;
      return true;
    }
    return false;
  }
}
