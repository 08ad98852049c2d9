import { type LogEntry, readWireLog } from '../../../wire/link/wire-log.js';

interface Reader {
  entries: Generator<LogEntry, void>;
  /** The row that it last read. */
  row: number;
}

/**
 * Reads stretches of a wire log, several at once. A reader that is done with one stretch goes on to a
 * later one, so a log of many runs is not read from its start for each.
 */
export class LogReaders {
  private readonly idle = new Set<Reader>();

  constructor(readonly path: string) {}

  /** The entries after row `after`, up to and with row `through`. */
  *between(after: number, through: number): Generator<LogEntry, void> {
    const reader = [...this.idle].find(({ row }) => row <= after) ?? {
      entries: readWireLog(this.path),
      row: 0,
    };
    this.idle.delete(reader);
    try {
      while (reader.row < through) {
        const { value: entry } = reader.entries.next();
        if (!entry) return;
        reader.row = entry.row;
        if (entry.row > after) yield entry;
      }
    } finally {
      this.idle.add(reader);
    }
  }

  close(): void {
    for (const { entries } of this.idle) entries.return();
  }
}
