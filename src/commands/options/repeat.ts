import { resolve } from 'node:path';
import { policyFileOf } from '../../scheduling/policies/variant.js';
import { rowsOf } from './lookup.js';
import type { CommandName, Row } from './row.js';

/** The options that repeat a result, as JSON can hold them. `--config` takes them back. */
export type RepeatOptions = Record<string, unknown>;

/** Stands for a policy or a driver that a program gave as an object. No file has this name, so a repeat is refused. */
const GIVEN_IN_CODE = '<given by a program>';

/** Leaves out the files that were written, and makes those that were read absolute, so it holds wherever it is saved. */
export function repeatable(command: CommandName, options: object): RepeatOptions {
  const kept: RepeatOptions = {};
  for (const row of rowsOf(command)) {
    const value = (options as RepeatOptions)[row.name];
    if (value === undefined || row.terminal || row.file === 'output' || row.file === 'folder') continue;
    if (row.file && typeof value !== 'string' && !Array.isArray(value)) kept[row.name] = GIVEN_IN_CODE;
    else kept[row.name] = value === Infinity ? 'forever' : movePaths(row, value, (path) => resolve(path));
  }
  // Without the waves, their times would only get a warning.
  const { vcdFrom: _from, vcdFor: _for, ...rest } = kept;
  if (typeof rest.trace === 'string') rest.trace = rest.trace.replace(/^(https?:\/\/)[^/?#]*@/i, '$1');
  return rest;
}

/** Applies `move` to each path in an option's value. A URL, `-` and a built-in policy are no paths. */
export function movePaths(row: Row, value: unknown, move: (path: string) => string): unknown {
  if (Array.isArray(value)) return value.map((item) => movePaths(row, item, move));
  if (
    !row.file ||
    typeof value !== 'string' ||
    /^(-?$|https?:\/\/)/i.test(value) ||
    value === GIVEN_IN_CODE
  ) {
    return value;
  }
  const path = row.file === 'policy' ? policyFileOf(value) : value;
  return path === undefined ? value : move(path) + value.slice(path.length);
}
