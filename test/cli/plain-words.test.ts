import { expect, test } from 'vitest';
import {
  parseBitRate,
  parseBytes,
  parseHertz,
  parseMilliseconds,
  parseNumber,
  parseSeconds,
} from '../../src/commands/options/values.js';
import { xbarctl } from '../support/cli.js';

test.each([
  [parseBitRate, '10Gbps', 1e10],
  [parseBitRate, '3Mbaud', 3e6],
  [parseMilliseconds, '16ms', 16],
  [parseMilliseconds, '0.5s', 500],
  [parseMilliseconds, '2', 2],
  [parseHertz, '10kHz', 1e4],
  [parseSeconds, '5min', 300],
  [parseSeconds, '250us', 0.00025],
  [parseBytes, '1MiB', 2 ** 20],
  [parseBytes, '9kB', 9000],
  [parseNumber, '1.1k', 1100],
])('case %# reads its unit', (parse, text, value) => {
  expect(parse(text)).toBe(value);
});

test.each([
  [parseBitRate, '10GB'],
  [parseHertz, '16ms'],
  [parseSeconds, '5m'],
  [parseNumber, 'k'],
  [parseNumber, '1constructor'],
])('case %# refuses a unit of another kind', (parse, text) => {
  expect(() => parse(text)).toThrow(/^Give /);
});

test("a newcomer's first output has no jargon, and no bound that is not proven for it", async () => {
  const { stdout } = await xbarctl('run', '--slots', 2000);
  expect(stdout).toContain('agreed with the host');
  expect(stdout).not.toMatch(/2nd|event [WH]|shadow|in all|proven|lockstep/);
});

test('help begins with the common flags', async () => {
  const { stdout } = await xbarctl('run', '--help');
  expect(stdout.match(/^ {2}--[\w-]+/gm).slice(0, 3)).toEqual(['  --device', '  --ports', '  --policy']);
});
