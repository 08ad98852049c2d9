import { expect, test } from 'vitest';
import { parseNumberList, parsePolicyList, parseShard } from '../../src/commands/options/values.js';

test.each([
  ['8, 16,1k', [8, 16, 1000]],
  ['1..3,7', [1, 2, 3, 7]],
  ['0.1..0.3:0.1', [0.1, 0.2, 0.3]],
  ['8..30:8', [8, 16, 24]],
])('the list %s', (text, values) => {
  expect(parseNumberList(text)).toEqual(values);
});

test.each([
  ['8,,16', 'Give a number'],
  ['0.5..0.9', 'needs a step'],
  ['5..1', 'must rise'],
  ['1..5:0', 'must rise'],
  ['1..1e12', 'at most 100,000'],
])('the list %s is refused', (text, message) => {
  expect(() => parseNumberList(text)).toThrow(message);
});

test('commas inside a setting do not split a list of policies', () => {
  expect(parsePolicyList('stz:phases=9,3,8:fill,2.js,stz:constants=4,2,2.25', ['pim'])).toEqual([
    'pim',
    'stz:phases=9,3,8:fill',
    '2.js',
    'stz:constants=4,2,2.25',
  ]);
});

test.each(['0/4', '5/4', '2', '1/2/3'])('the shard %s is refused', (text) => {
  expect(() => parseShard(text)).toThrow('K from 1 to N');
});
