import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileError } from '../../../support/errors.js';

/** A file that is made at its first write, and unlinked at once, so that not even a killed run leaves it behind. */
export class TemporaryFile {
  length = 0;
  private file: number | undefined;

  append(bytes: Uint8Array): void {
    try {
      this.file ??= openNameless();
      writeFileSync(this.file, bytes);
    } catch (error) {
      throw fileError('write', `a temporary file in ${tmpdir()} (set TMPDIR to move it)`, error);
    }
    this.length += bytes.length;
  }

  read(into: Uint8Array, position: number): void {
    readSync(this.file as number, into, 0, into.length, position);
  }

  close(): void {
    if (this.file !== undefined) closeSync(this.file);
    this.file = undefined;
  }
}

function openNameless(): number {
  const path = join(tmpdir(), `xbarctl-${randomUUID()}`);
  const file = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  return file;
}
