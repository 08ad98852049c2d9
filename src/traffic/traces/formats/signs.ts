// What the rows of each format without a header look like.

import { isNumber } from '../text/numbers.js';

export interface Line {
  index: number;
  words: string[];
}

export function isHtsim({ words }: Line): boolean {
  return /^\d+->\d+$/.test(words[0]) || (/^(nodes|connections)$/i.test(words[0]) && /^\d+$/.test(words[1]));
}

export function isCoflow({ words }: Line): boolean {
  return words.length >= 6 && isNumber(words[0]) && words.some((word) => /^\d+:[\d.,]+$/.test(word));
}

export function isTwoPointCdf([first, second]: Line[]): boolean {
  return /^0[.,]?0*$/.test(first.words[1]) && /^1(00)?([.,]0*)?$/.test(second.words[1]);
}

/** The third number counts the triples that follow the fifth. The sample cuts a row of thousands short. */
export function isSincronia({ words }: Line): boolean {
  const length = 5 + 3 * Number(words[2]);
  return length > 5 && (words.length === length || (words.length > 3000 && words.length < length));
}

/** Sizes that rise, an unused 1 or count, and shares that rise. */
export function isNs2Cdf(lines: Line[]): boolean {
  const rows = lines.filter(({ words }) => words.length === 3);
  const [sizes, middle, shares] = [0, 1, 2].map((column) =>
    rows.map(({ words }) => Number(words[column].replace(',', '.'))),
  );
  const rises = (values: number[]): boolean =>
    values.every((value, index) => value >= (values[index - 1] ?? 0));
  const top = shares[shares.length - 1];
  // Three rows may as well be a matrix, and whole numbers a slot trace.
  const unused = middle.every((value) => value === 1) || rows.length > 3;
  const areShares =
    top === 100 ? middle.every((value) => value === 1) : top <= 1 && shares.some((share) => share % 1 > 0);
  return unused && areShares && rises(sizes) && rises(shares);
}
