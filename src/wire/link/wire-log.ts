import { closeSync, openSync, readSync } from 'node:fs';
import { fileError, InputError } from '../../support/errors.js';
import { LogFile } from '../../support/log-file.js';
import type { OutputFiles } from '../../support/output-file.js';
import { encodingOf } from '../../support/text-encoding.js';

const WIRE_LOG_VERSION = 1;
const TITLE = '# xbarctl wire log, version ';
const CHUNK_BYTES = 1 << 16;

/** `>` is to the device, and `<` from it. */
export type Direction = '>' | '<';

export interface LogEntry {
  /** Its line in the file, from 1. */
  row: number;
  /** Milliseconds from the first entry. */
  time: number;
  direction: Direction;
  /** As it stands in the file: a byte that no sound line contains is written as \xNN. */
  line: string;
}

export class WireLogWriter {
  private readonly file: LogFile;
  private start?: number;

  constructor(path: string, files?: OutputFiles) {
    this.file = new LogFile(path, files);
    this.file.write(`${TITLE}${WIRE_LOG_VERSION}\n`);
  }

  readonly add = (now: number, direction: Direction, line: string): void => {
    this.start ??= now;
    this.file.write(`${(now - this.start).toFixed(3)} ${direction} ${printable(line)}\n`);
  };

  close(): void {
    this.file.close();
  }
}

/** Reads a log as it goes, so its size is no limit. `onCut` hears of a last line that was cut short. */
export function* readWireLog(path: string, onCut?: (row: number) => void): Generator<LogEntry, void> {
  let row = 0;
  for (const [text, whole] of readLines(path)) {
    if (++row === 1) {
      checkTitle(path, text);
    } else if (text.trim() !== '' && !text.startsWith('#')) {
      const match = /^(\d+(?:\.\d+)?) ([<>]) (.*)$/s.exec(text);
      if (!whole && !/\*[0-9A-F]{8}$/.test(text)) onCut?.(row);
      else if (match)
        yield {
          row,
          time: Number(match[1]),
          direction: match[2] as Direction,
          line: printable(match[3].trimEnd()),
        };
      else
        throw new InputError(
          `${path}, line ${row}: expected a time, then < or >, then a line of the protocol`,
        );
    }
  }
}

function printable(line: string): string {
  return line.replace(/[^ -~]/g, (byte) => `\\x${byte.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

function checkTitle(path: string, text: string): void {
  const version = text.startsWith(TITLE) ? Number(text.slice(TITLE.length)) : Number.NaN;
  if (version === WIRE_LOG_VERSION) return;
  throw new InputError(
    version > WIRE_LOG_VERSION
      ? `${path} is a wire log of version ${version}; it needs a newer xbarctl`
      : `${path} is not a wire log: line 1 is not "${TITLE}${WIRE_LOG_VERSION}"; \`run --record\` writes one`,
  );
}

/** Each line, and whether a newline ended it. An editor may have added a byte-order mark and blanks at the ends. */
function* readLines(path: string): Generator<[text: string, whole: boolean], void> {
  let file: number | undefined;
  try {
    file = openSync(path, 'r');
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
    let size = readSync(file, chunk);
    const decoder = new TextDecoder(encodingOf(chunk.subarray(0, size)));
    let rest = '';
    for (; size > 0; size = readSync(file, chunk)) {
      const lines = (rest + decoder.decode(chunk.subarray(0, size), { stream: true })).split('\n');
      rest = lines.pop() ?? '';
      for (const line of lines) yield [line, true];
      // No entry is this long, so the reader of these lines refuses it.
      if (rest.length > CHUNK_BYTES) yield ['?', true];
    }
    yield [rest, false];
  } catch (error) {
    throw fileError('read', path, error);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}
