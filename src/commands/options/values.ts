import { checkChoice, checkRange, checkWhole } from '../../support/checks.js';
import { InputError } from '../../support/errors.js';
import { formatNumber } from '../../support/format.js';

/** What an option takes. */
export interface ValueType<T> {
  /** Reads the text of a flag. A flag that makes a list is also given the list so far. */
  parse(text: string, earlier?: T): T;
  /** Refuses a value that is out of range, wherever it came from. */
  check(flag: string, value: T): T;
  /** The least and the most, of a number. */
  range?: readonly [number, number];
  isList?: true;
}

type Parser = (text: string) => number;
type Units = Record<string, number>;

const PREFIXES: Units = { '': 1, k: 1e3, K: 1e3, M: 1e6, G: 1e9, T: 1e12 };
const BINARY_BYTES: Units = { KiB: 2 ** 10, MiB: 2 ** 20, GiB: 2 ** 30, TiB: 2 ** 40 };
const SECONDS: Units = { ns: 1e-9, us: 1e-6, µs: 1e-6, ms: 1e-3, s: 1, min: 60, h: 3600, d: 86_400 };
const MOST_IN_A_RANGE = 100_000;

/** 200000, 200_000, 2e5 or 200k. */
export const parseNumber = parserOf({}, 'a number, such as 0.9, 2e5 or 200k');

export const parseHertz = parserOf(prefixed('Hz', 'hz', '/s'), 'a frequency, such as 10kHz or 60M');

export const parseBitRate = parserOf(
  prefixed('bps', 'b/s', 'bit/s', 'baud', 'Bd'),
  'a rate in bits, such as 10Gbps or 3M',
);

export const parseBytes = parserOf(
  { ...prefixed('B'), ...BINARY_BYTES },
  'a size, such as 1500, 9kB or 1MiB',
);

export const parseSeconds = parserOf(SECONDS, 'a time, such as 250ms, 30s, 5min or 2h');

/** For the flags whose bare numbers are milliseconds. */
export const parseMilliseconds = parserOf(
  Object.fromEntries(Object.entries(SECONDS).map(([unit, seconds]) => [unit, seconds * 1000])),
  'a time, such as 16ms or 500us',
);

export function between(least: number, most: number, parse: Parser = parseNumber): ValueType<number> {
  return {
    parse: (text) => parse(text),
    check: (flag, value) => checkRange(flag, value, least, most),
    range: [least, most],
  };
}

export function whole(least: number, most: number, parse: Parser = parseNumber): ValueType<number> {
  return {
    parse: (text) => parse(text),
    check: (flag, value) => checkWhole(flag, value, least, most),
    range: [least, most],
  };
}

export function powerOfTwo(least: number, most: number): ValueType<number> {
  return {
    range: [least, most],
    parse: (text) => parseNumber(text),
    check(flag, value) {
      if (Number.isInteger(Math.log2(checkWhole(flag, value, least, most)))) return value;
      throw new InputError(`${flag} must be a power of two, not ${value}`);
    },
  };
}

export function oneOf<const T extends string>(choices: readonly T[]): ValueType<T> {
  return { parse: (text) => text as T, check: (flag, value) => checkChoice(flag, value, choices) };
}

/** A value of `type`, or one word in its place. */
export function orWord<T, const Word extends string>(type: ValueType<T>, word: Word): ValueType<T | Word> {
  return {
    range: type.range,
    parse: (text) => (text === word ? word : type.parse(text)),
    check: (flag, value) => (value === word ? word : type.check(flag, value as T)),
  };
}

/** Text that its user reads further. A program may give an `Other` in its place. */
export function textOr<Other>(): ValueType<string | Other> {
  return {
    parse: (text) => text,
    check(flag, value) {
      if (value === '') throw new InputError(`${flag} must not be empty`);
      return value;
    },
  };
}

export const TEXT = textOr<never>();

export function matching(pattern: RegExp, wanted: string): ValueType<string> {
  return {
    parse: (text) => text,
    check(flag, value) {
      if (pattern.test(value)) return value;
      throw new InputError(`${flag} must be ${wanted}, not "${value}"`);
    },
  };
}

/** A program may give one value for a list of one. */
export function listOf<T>(item: ValueType<T>, parse: ValueType<T[]>['parse']): ValueType<T[]> {
  return {
    parse,
    check(flag, given) {
      const values = [given].flat() as T[];
      if (values.length === 0) throw new InputError(`${flag} needs at least one value`);
      return values.map((value) => item.check(flag, value));
    },
    isList: true,
  };
}

/** Parses 8,16,32 or 1..5 or 0.5..0.9:0.1, or a mix of them. */
export function parseNumberList(text: string, earlier: number[] = []): number[] {
  return [...earlier, ...text.split(',').flatMap((item) => expandRange(item.trim()))];
}

/** Splits at commas, except those between the numbers of a setting such as stz:constants=4,2,2.25. */
export function parsePolicyList(text: string, earlier: string[] = []): string[] {
  const policies = text.split(/,(?![\d.]+(?:[,:]|$))/).map((policy) => policy.trim());
  if (policies.includes('')) throw new InputError('Give policies between commas, such as stz,islip.');
  return [...earlier, ...policies];
}

export function parseShard(text: string): { index: number; count: number } {
  const [, index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).map(Number);
  if (index >= 1 && index <= count) return { index, count };
  throw new InputError('Give K/N with K from 1 to N, such as 2/8.');
}

function expandRange(item: string): number[] {
  const range = /^(.+?)\.\.([^:]+)(?::(.+))?$/.exec(item);
  if (!range) return [parseNumber(item)];
  const [first, last, step] = [range[1], range[2], range[3] ?? '1'].map(parseNumber);
  if (!range[3] && !(Number.isInteger(first) && Number.isInteger(last))) {
    throw new InputError('A range of fractions needs a step, such as 0.5..0.9:0.1.');
  }
  // The slack and the rounding keep 0.1 + 0.2 from missing 0.3.
  const count = Math.floor((last - first) / step + 1e-9) + 1;
  if (!(step > 0 && count >= 1 && count <= MOST_IN_A_RANGE)) {
    throw new InputError(`A range must rise, and have at most ${formatNumber(MOST_IN_A_RANGE)} values.`);
  }
  return Array.from({ length: count }, (_, index) => Number((first + index * step).toPrecision(12)));
}

function prefixed(...names: string[]): Units {
  return Object.fromEntries(
    names.flatMap((name) => Object.entries(PREFIXES).map(([prefix, factor]) => [prefix + name, factor])),
  );
}

function parserOf(units: Units, wanted: string): Parser {
  const factors = new Map(Object.entries({ ...PREFIXES, ...units }));
  return (text) => {
    const [, digits, unit] =
      /^(-?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?) ?(.*)$/.exec(text.replaceAll('_', '')) ?? [];
    const factor = factors.get(unit);
    if (factor === undefined) throw new InputError(`Give ${wanted}.`);
    // Rounding keeps 1.1k whole.
    return unit ? Number((Number(digits) * factor).toPrecision(15)) : Number(digits);
  };
}
