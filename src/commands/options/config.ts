import { readFileSync, statSync } from 'node:fs';
import { dirname, isAbsolute, relative, resolve } from 'node:path';
import { isMap, isScalar, LineCounter, parseDocument } from 'yaml';
import { fileError, InputError, messageOf } from '../../support/errors.js';
import { flagOf } from '../../support/format.js';
import { encodingOf } from '../../support/text-encoding.js';
import { currentName, OPTION_NAMES, rowOf } from './lookup.js';
import { movePaths } from './repeat.js';
import type { CommandName, Row } from './row.js';

/** A result on a thousand ports is large. A file that people write is not, and YAML is slow to parse. */
const MOST_BYTES = { result: 2 ** 28, written: 2 ** 20 };

interface Entry {
  key: string;
  value: unknown;
  /** The file, and the line or field, for a message. */
  place: string;
}

/** The options in a file for `--config`: JSON, YAML, or a result with its `options`. */
export function readConfig(
  command: CommandName,
  path: string,
  warn: (message: string) => void,
): Record<string, unknown> {
  const text = readText(path);
  const options: Record<string, unknown> = {};
  for (const { key, value, place } of entriesOfResult(text, path) ?? entriesOfYaml(text, path)) {
    const name = currentName(key);
    if (name === undefined || name === 'config') throw new InputError(`${place}: ${describeUnknown(key)}`);
    const row = rowOf(command, name);
    if (!row.commands.includes(command))
      warn(`${place}: ${command} has no ${flagOf(name)}, so it was ignored`);
    else if (value !== null) {
      const read = readValue(row, key, value, place);
      options[name] = movePaths(row, read, (file) => shortest(resolve(dirname(path), file)));
    }
  }
  return options;
}

function readText(path: string): string {
  try {
    const stats = statSync(path);
    // A run with a policy of the user's reads it again, in a process of its own.
    if (stats.isFIFO() || stats.isCharacterDevice()) throw new Error('it must be a file, and not a pipe');
    if (stats.size > MOST_BYTES.result) throw new Error('it is larger than the limit of 256 MiB');
    const bytes = readFileSync(path);
    return new TextDecoder(encodingOf(bytes)).decode(bytes);
  } catch (error) {
    throw fileError('read', path, error);
  }
}

function entriesOfResult(text: string, path: string): Entry[] | undefined {
  let result: { options?: unknown; warnings?: unknown } | null;
  try {
    result = JSON.parse(text);
  } catch {
    return undefined;
  }
  const options = result?.options;
  if (typeof options === 'object' && options !== null) {
    return Object.entries(options).map(([key, value]) => ({ key, value, place: `${path}, in its options` }));
  }
  if (!Array.isArray(result?.warnings)) return undefined;
  throw new InputError(
    `${path} is a result without "options", from an earlier release; give its flags again`,
  );
}

/** JSON is YAML too. */
function entriesOfYaml(text: string, path: string): Entry[] {
  if (text.length > MOST_BYTES.written) {
    throw new InputError(`${path} is no result, and is larger than the limit of 1 MiB for a file of options`);
  }
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false });
  const placeOf = (offset = 0): string => `${path}, line ${lineCounter.linePos(offset).line}`;
  const [error] = document.errors;
  if (error) throw new InputError(`${placeOf(error.pos[0])}: ${error.message}`);
  const { contents } = document;
  if (contents === null) return [];
  if (!isMap(contents)) {
    throw new InputError(
      `${placeOf(contents.range[0])}: give each option a name and a value, as in "ports: 16"`,
    );
  }
  return contents.items.map(({ key, value }) => {
    const place = placeOf(key?.range[0]);
    try {
      return { key: String(isScalar(key) ? key.value : key), value: value?.toJS(document) ?? null, place };
    } catch (error) {
      throw new InputError(`${place}: ${messageOf(error)}`);
    }
  });
}

/** A value is read as its flag's text would be, so that units work here too. */
function readValue({ takes, file }: Row, key: string, value: unknown, place: string): unknown {
  try {
    if (!takes) {
      if (typeof value === 'boolean') return value;
      throw new InputError('Give true or false.');
    }
    const [, type] = takes;
    const items = type.isList ? [value].flat() : [value];
    const isObject = typeof value === 'object' && !Array.isArray(value);
    // Only the paper's constants and lengths may be objects, as in the library.
    if (isObject && (key === 'constants' || key === 'phases')) return value;
    if (isObject || typeof value === 'boolean' || (file && Array.isArray(value) && !type.isList)) {
      throw new InputError(`Give the ${takes[0]}.`);
    }
    const parsed = items.reduce((earlier: unknown, item) => type.parse(String(item), earlier), undefined);
    return type.check(key, parsed ?? []);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const isAdvice = /^[A-Z]/.test(error.message);
    throw new InputError(
      `${place}: ${isAdvice ? `${key} cannot be ${JSON.stringify(value)}. ` : ''}${error.message}`,
    );
  }
}

function describeUnknown(key: string): string {
  if (key === 'config') return 'one file of options cannot name another';
  const bare = (name: string): string => name.replace(/[-_ ]/g, '').toLowerCase();
  const meant = OPTION_NAMES.find((name) => bare(name) === bare(key));
  return `there is no option ${JSON.stringify(key)}${meant ? `; write ${meant}` : ''}`;
}

/** As the user would have typed it here, since results and a sweep's folder are named after it. */
function shortest(path: string): string {
  const near = relative('', path);
  return near.startsWith('..') || isAbsolute(near) || near === '' ? path : near;
}
