import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { commandLine } from '../../src/cli/command-line.js';
import { resolve } from '../../src/commands/options/resolve.js';
import { scratch } from '../support/cli.js';

test('a report that cannot be written is refused before the run', () => {
  const folder = scratch();
  expect(() => resolve('simulate', { report: join(folder, 'gone', 'a.html') })).toThrow('no such file');
  expect(() => resolve('simulate', { report: folder })).toThrow('it is a directory');
  const path = join(folder, 'a.csv');
  expect(() => resolve('simulate', { report: path, departures: path })).toThrow('choose another name');
  expect(readdirSync(folder)).toEqual([]);
});

test('checking the path harms neither an old page nor a trace', () => {
  const path = join(scratch(), 'file');
  writeFileSync(path, 'precious');
  resolve('simulate', { report: path });
  expect(() => resolve('simulate', { report: path, trace: path })).toThrow('it is also an input');
  expect(readFileSync(path, 'utf8')).toBe('precious');
});

test('a shell reads the shown command back as it was given', () => {
  const args = ['--trace', "it's $HOME; `id` *.pcap", '', 'a\nb', '~', '--seed=1..4'];
  const echoed = execFileSync('sh', ['-c', `xbarctl() { printf '%s|' "$@"; }; ${commandLine(args)}`]);
  expect(String(echoed)).toBe(`${args.join('|')}|`);
});
