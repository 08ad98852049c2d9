import { accessSync, constants, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fileError, InputError } from './errors.js';
import { STANDARD_OUTPUT } from './output-file.js';

type Paths = readonly (string | undefined)[];

/** Refuses an output that is also an input, or another output, under any name or link. */
export function checkOutputs(outputs: Paths, inputs: Paths): void {
  const read = inputs.map((path) => path && fileIdentity(path === '-' ? '/dev/stdin' : path));
  const written = new Set<string>();
  for (const path of outputs) {
    if (path === undefined) continue;
    const file = path === STANDARD_OUTPUT ? undefined : fileIdentity(path);
    if (file && read.includes(file)) {
      throw new InputError(`cannot write ${path}: it is also an input; choose another name`);
    }
    // Several outputs may go to a device such as /dev/null.
    const place = file === null ? undefined : (file ?? resolve(path));
    if (place && written.has(place)) {
      throw new InputError(
        `two options would write ${path}; choose another name, to give each a file of its own`,
      );
    }
    if (place) written.add(place);
  }
}

/** Refuses a path that could not be written, without touching it. */
export function checkWritable(path: string): void {
  if (path === STANDARD_OUTPUT) return;
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats?.isDirectory()) throw Object.assign(new Error(), { code: 'EISDIR' });
    // The dot makes sure that what should hold the file is a folder.
    accessSync(stats ? path : `${dirname(path)}/.`, constants.W_OK);
  } catch (error) {
    throw fileError('write', path, error);
  }
}

/** Null for what is not a plain file, and undefined for what is not there. */
function fileIdentity(path: string): string | null | undefined {
  try {
    const stats = statSync(path, { bigint: true });
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : null;
  } catch {
    return undefined;
  }
}
