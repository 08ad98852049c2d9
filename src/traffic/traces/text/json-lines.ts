// JSON Lines, turned into CSV line for line, so that it is read as any other table is.

import { InputError } from '../../../support/errors.js';
import { UNSET } from './column-values.js';

const MOST_NESTING = 8;
/** A string, or else a number. */
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|(-?\d[\d.eE+-]*)/g;

/** The keys in a file's first lines, if it is JSON Lines with enough of them for a table. */
export function keysOfJsonLines(sample: readonly string[]): string[] | undefined {
  const lines = sample.filter((line) => line.trim() !== '');
  if (!lines[0] || !fieldsOf(lines[0])) return undefined;
  const keys = new Set(lines.flatMap((line) => [...(fieldsOf(line)?.keys() ?? [])]));
  return keys.size >= 3 ? [...keys] : undefined;
}

function csvLine(fields: string[]): string {
  return fields
    .map((field) =>
      /[",\r\n]/.test(field) ? `"${field.replaceAll('"', '""').replace(/[\r\n]/g, ' ')}"` : field,
    )
    .join();
}

/** `pieces` end with a line. */
export async function* jsonLinesAsCsv(
  name: string,
  keys: string[],
  pieces: AsyncIterable<string>,
): AsyncGenerator<string> {
  let number = 0;
  const convert = (line: string): string => {
    number++;
    if (line.trim() === '') return '\n';
    const fields = fieldsOf(line);
    if (!fields)
      throw new InputError(
        `${name}, line ${number}: in JSON Lines each line is one whole object, and this is not`,
      );
    return `${csvLine(keys.map((key) => fields.get(key) ?? UNSET))}\n`;
  };
  yield `${csvLine(keys)}\n`;
  for await (const piece of pieces) yield piece.split('\n').slice(0, -1).map(convert).join('');
}

/** An object's values as text. One inside another has a key such as `source.ip`. */
function fieldsOf(line: string): Map<string, string> | undefined {
  if (!/^\s*\{/.test(line)) return undefined;
  const fields = new Map<string, string>();
  const add = (value: unknown, path: string[]): void => {
    if (value === null || path.length > MOST_NESTING) return;
    if (Array.isArray(value))
      fields.set(path.join('.'), value.filter((item) => typeof item === 'string').join());
    else if (typeof value !== 'object') fields.set(path.join('.'), String(value));
    else for (const [key, inner] of Object.entries(value)) add(inner, [...path, key]);
  };
  try {
    // Numbers stay text, since a double cannot hold an epoch time to the nanosecond.
    add(JSON.parse(line.replace(TOKEN, (token, number) => (number ? `"${number}"` : token))), []);
  } catch {
    return undefined;
  }
  return fields;
}
