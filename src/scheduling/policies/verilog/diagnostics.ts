// Verilator's messages, as a user should read them.

import { sep } from 'node:path';
import { counted } from '../../../support/format.js';
import { listOf } from '../wording.js';

const SHOWN_ERRORS = 3;

/** Verilator is given absolute paths, and a reader wants them from the working folder. */
export function shortenPaths(text: string): string {
  return process.cwd() === sep ? text : text.replaceAll(process.cwd() + sep, '');
}

/** The names that were set and that the top module does not have. */
export function unknownParameters(log: string): string[] {
  return (
    /Parameters from the command line were not found in the design: (.*)/.exec(log)?.[1].split(' ') ?? []
  );
}

/** The first errors, each with its place and its line of source. */
export function describeErrors(file: string, log: string): string {
  const unknown = unknownParameters(log).filter((name) => name !== 'PORTS');
  if (unknown.length > 0) return `${file}: its top module has no parameter ${listOf(unknown)}`;
  const absentTop = /--top-module '(.*)' was not found/.exec(log)?.[1];
  if (absentTop) return `${file}: there is no module ${absentTop}`;

  const errors = log
    .split(/^(?=%)/m)
    .filter((message) => /^%Error|^%Warning-USER(ERROR|FATAL)/.test(message))
    .filter((message) => !/Exiting due to|Command Failed|This may be because|Cannot continue/.test(message));
  const lines = errors.slice(0, SHOWN_ERRORS).flatMap((message) => {
    const [first, ...rest] = message.split('\n');
    return [first.replace(/^%[\w-]+: /, ''), ...rest.filter((line) => /^\s*\d* \|/.test(line))];
  });
  if (errors.length > SHOWN_ERRORS) lines.push(`and ${counted(errors.length - SHOWN_ERRORS, 'more error')}`);
  if (/Cannot find (file containing|include file)/.test(log))
    lines.push('Add its file or folder with --hdl.');
  if (errors.length === 0) lines.push(log.trim() || 'Verilator ended with no message');
  return shortenPaths([`${file} does not compile:`, ...lines].join('\n  '));
}

/** An `$error` or `$fatal` in a generate block is a module's way to refuse its parameters. */
export function refusesItself(log: string): boolean {
  return /^%Warning-USER(ERROR|FATAL)/m.test(log);
}

/** The signals that feed themselves, each with its place. Most such loops settle, and are no fault. */
export function loopsIn(log: string): string[] {
  const warnings = log.matchAll(/^%Warning-UNOPTFLAT: (.*:\d+):\d+: .*'(.*)'/gm);
  return [...new Set([...warnings].map(([, place, signal]) => `${signal} (${place})`))];
}
