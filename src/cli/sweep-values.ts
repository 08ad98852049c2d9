import { InvalidArgumentError } from 'commander';
import type { Shard } from '../commands/sweep/runs.js';
import { formatNumber } from '../support/format.js';
import { parseNumber } from './values.js';

const MAX_RANGE = 100_000;

/** Parses 8,16,32 or 1..5 or 0.5..0.9:0.1, or a mix of them. A flag that is given again adds to its list. */
export function parseNumberList(text: string, earlier: number[] = []): number[] {
  return [...earlier, ...text.split(',').flatMap((item) => expandRange(item.trim()))];
}

function expandRange(item: string): number[] {
  const range = /^(.+?)\.\.([^:]+)(?::(.+))?$/.exec(item);
  if (!range) return [parseNumber(item)];
  const [first, last, step] = [range[1], range[2], range[3] ?? '1'].map(parseNumber);
  if (!range[3] && !(Number.isInteger(first) && Number.isInteger(last))) {
    throw new InvalidArgumentError('A range of fractions needs a step, such as 0.5..0.9:0.1.');
  }
  // The slack and the rounding keep 0.1 + 0.2 from missing 0.3.
  const count = Math.floor((last - first) / step + 1e-9) + 1;
  if (!(step > 0 && count >= 1 && count <= MAX_RANGE)) {
    throw new InvalidArgumentError(`A range must rise, and have at most ${formatNumber(MAX_RANGE)} values.`);
  }
  return Array.from({ length: count }, (_, index) => Number((first + index * step).toPrecision(12)));
}

/** Splits at commas, except those between the numbers of a setting such as stz:constants=4,2,2.25. */
export function parsePolicyList(text: string, earlier: string[] = []): string[] {
  const policies = text.split(/,(?![\d.]+(?:[,:]|$))/).map((policy) => policy.trim());
  if (policies.includes(''))
    throw new InvalidArgumentError('Give policies between commas, such as stz,islip.');
  return [...earlier, ...policies];
}

export function parseShard(text: string): Shard {
  const [, index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).map(Number);
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError('Give K/N with K from 1 to N, such as 2/8.');
}
