import { createHash } from 'node:crypto';
import { stat } from 'node:fs/promises';
import { fileError, InputError } from '../../support/errors.js';
import { sha256Of } from '../../support/file-hash.js';

/** A short name for any JSON value. */
export function digest(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 12);
}

/** Each file's SHA-256 by its path. URLs are left out, and so are missing files, for their readers to name. */
export async function hashFiles(paths: (string | undefined)[]): Promise<Record<string, string>> {
  const hashes: Record<string, string> = {};
  for (const path of paths) {
    if (path === undefined) continue;
    const stats = await stat(path).catch(() => undefined);
    if (path === '-' || stats?.isFIFO() || stats?.isCharacterDevice()) {
      throw new InputError(`every run reads "${path}" anew, so it must be a file and not a pipe`);
    }
    if (stats?.isFile()) hashes[path] = await hashFile(path);
  }
  return hashes;
}

/** A file that is edited while a sweep runs would give the later runs another meaning. */
export async function checkUnchanged(hashes: Record<string, string>): Promise<void> {
  for (const [path, hash] of Object.entries(hashes)) {
    if ((await hashFile(path)) !== hash) throw new InputError(`${path} has changed since the sweep began`);
  }
}

function hashFile(path: string): Promise<string> {
  return sha256Of(path).catch((error) => {
    throw fileError('read', path, error);
  });
}
