import { execFileSync } from 'node:child_process';
import {
  closeSync,
  constants,
  mkdtempSync,
  openSync,
  readSync,
  rmSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/**
 * Waking an idle core can take many times as long as a slot, so a reader polls for a while before it sleeps.
 * That is wasted when the writer is slow or shares the core, so after a poll in vain it rests for some reads.
 * The rest doubles with each miss in a row, so that a stray interruption costs little.
 */
export const POLLING = { POLL_MICROS: 100, MOST_REST: 400 };

/** A pipe that blocks. Node's own pipes to a child never do, so this is a named one, which loses its name once open. */
export class Pipe {
  readonly readEnd: number;
  readonly writeEnd: number;
  private readonly pollEnd: number;
  private rest = 0;
  private nextRest = 1;

  constructor() {
    const folder = mkdtempSync(join(tmpdir(), 'xbarctl-'));
    try {
      const path = join(folder, 'pipe');
      execFileSync('mkfifo', [path]);
      // In this order no open waits for the opposite end.
      this.pollEnd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
      this.writeEnd = openSync(path, 'w');
      this.readEnd = openSync(path, 'r');
      // Not left to rmSync: right after it has looked at a pipe, Node 20 resolves no symlink in an import's path.
      unlinkSync(path);
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  }

  /** False if the reader has gone. */
  write(bytes: Buffer): boolean {
    try {
      writeFileSync(this.writeEnd, bytes);
      return true;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'EPIPE') return false;
      throw error;
    }
  }

  /** Fills `bytes`. False if the writer has gone. */
  read(bytes: Buffer): boolean {
    for (let done = this.poll(bytes); done < bytes.length; ) {
      const count = readSync(this.readEnd, bytes, done, bytes.length - done, null);
      if (count === 0) return false;
      done += count;
    }
    return true;
  }

  closeReading(): void {
    closeSync(this.readEnd);
    closeSync(this.pollEnd);
  }

  closeWriting(): void {
    closeSync(this.writeEnd);
  }

  /** Returns how many bytes came. */
  private poll(bytes: Buffer): number {
    if (this.rest > 0) {
      this.rest--;
      return 0;
    }
    const deadline = performance.now() + POLLING.POLL_MICROS / 1000;
    do {
      try {
        const count = readSync(this.pollEnd, bytes, 0, bytes.length, null);
        this.nextRest = 1;
        return count;
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      }
    } while (performance.now() < deadline);
    this.rest = this.nextRest;
    this.nextRest = Math.min(2 * this.rest, POLLING.MOST_REST);
    return 0;
  }
}
