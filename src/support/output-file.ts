import { closeSync, constants, existsSync, openSync, writeSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { fileError, type InputError } from './errors.js';

export const STANDARD_OUTPUT = '-';
const STANDARD_OUTPUT_FILE = 1;
const FULL_PIPE_WAIT_MS = 1;

/** The files of one run. None is touched until the run has really begun, so a refusal costs the user nothing. */
export class OutputFiles {
  /** Of the first file that could not be written, as when the disk fills. */
  failure?: string;
  private waiting?: OutputFile[] = [];

  constructor(private readonly warn?: (message: string) => void) {}

  add(file: OutputFile): void {
    if (this.waiting) this.waiting.push(file);
    else file.open();
  }

  begin(): void {
    const files = this.waiting ?? [];
    this.waiting = undefined;
    // Making a file is what may still fail, so that comes before an old one is emptied.
    for (const file of files.toSorted((a, b) => Number(a.exists) - Number(b.exists))) file.open();
  }

  /** Ends a run that failed. If it never began, only new files are written: a wire log may show why. */
  salvage(): void {
    for (const file of this.waiting ?? []) {
      if (file.exists) this.warn?.(describeKept(file.path));
      else file.open();
    }
    this.waiting = undefined;
  }

  /** The run goes on, since its results are worth more than the rest of a log. */
  fail({ message }: InputError): void {
    this.failure ??= `${message}; the file is incomplete, and the results are whole`;
    this.warn?.(`${message}; the run goes on without that file`);
  }
}

export function describeKept(path: string): string {
  return `the run never began, so ${path} was left as it was`;
}

/** A file, or standard output for `-`. Writes block, so memory stays flat behind a slow disk or reader. */
export class OutputFile {
  private file?: number;
  /** What was written before the file was opened. */
  private held?: Uint8Array[] = [];
  private closed = false;

  /** As one of a run's `files` it opens when they do, and they hear of a failed write. Alone it throws instead. */
  constructor(
    readonly path: string,
    private readonly files?: OutputFiles,
  ) {
    if (files) files.add(this);
    else this.open();
  }

  get exists(): boolean {
    return this.path !== STANDARD_OUTPUT && existsSync(this.path);
  }

  open(): void {
    const { path, held = [] } = this;
    try {
      this.file = path === STANDARD_OUTPUT ? STANDARD_OUTPUT_FILE : openSync(path, 'w');
    } catch (error) {
      throw fileError('write', path, error);
    }
    this.held = undefined;
    for (const bytes of held) this.write(bytes);
    if (this.closed) this.close();
  }

  write(bytes: Uint8Array): void {
    // A copy, since the writer may use its buffer again.
    this.held?.push(Uint8Array.from(bytes));
    try {
      for (let done = 0; this.file !== undefined && done < bytes.length; ) {
        done += writeSome(this.file, bytes.subarray(done));
      }
    } catch (error) {
      this.close();
      // A reader such as `head` may leave early.
      if ((error as NodeJS.ErrnoException).code === 'EPIPE') return;
      const failure = fileError(
        'write',
        this.path === STANDARD_OUTPUT ? 'standard output' : this.path,
        error,
      );
      if (!this.files) throw failure;
      this.files.fail(failure);
    }
  }

  /** Calling it again does nothing. */
  close(): void {
    if (this.file !== undefined && this.path !== STANDARD_OUTPUT) closeSync(this.file);
    this.file = undefined;
    this.closed = true;
  }
}

export function writeWhole(path: string, text: string): void {
  const file = new OutputFile(path);
  file.write(Buffer.from(text));
  file.close();
}

/**
 * Adds a whole line to a file, or nothing. It is one write, which no signal can cut short, and the file is opened
 * afresh each time, so that it may be moved away in between.
 */
export async function appendLine(path: string, line: string): Promise<void> {
  if (path === STANDARD_OUTPUT) return writeWhole(path, `${line}\n`);
  try {
    // Not blocking, in case it is a pipe that nobody reads.
    const file = await open(
      path,
      constants.O_RDWR | constants.O_APPEND | constants.O_CREAT | constants.O_NONBLOCK,
    );
    try {
      const { size } = await file.stat();
      // A power cut may have left half a line.
      const isMidLine =
        size > 0 && (await file.read(Buffer.alloc(1), 0, 1, size - 1)).buffer.toString() !== '\n';
      await file.writeFile(`${isMidLine ? '\n' : ''}${line}\n`).catch(async (error) => {
        // A full disk may have taken a part of it.
        await file.truncate(size).catch(() => {});
        throw error;
      });
    } finally {
      await file.close();
    }
  } catch (error) {
    throw fileError('write', path, error);
  }
}

/** Node leaves a pipe on standard output non-blocking. */
function writeSome(file: number, bytes: Uint8Array): number {
  try {
    return writeSync(file, bytes);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, FULL_PIPE_WAIT_MS);
    return 0;
  }
}
