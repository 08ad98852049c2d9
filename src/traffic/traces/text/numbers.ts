export type DecimalMark = '.' | ',';

/** No number in a trace is as large. */
export const ABSURDLY_LARGE = 1e30;

/** One mark and three digits, as in 1.234 or 1,234: a fraction in one country and thousands in the next. */
const AMBIGUOUS = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;
const PLAIN = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;
const GROUPED = {
  '.': /^[-+]?[1-9]\d{0,2}(?:(?:[,\s'’_]\d{3})+|(?:,\d\d)+,\d{3})(?:\.\d*)?$/,
  ',': /^[-+]?[1-9]\d{0,2}(?:[.\s'’_]\d{3})+(?:,\d*)?$/,
};

/** Rewrites a number with no thousands separators and a decimal point, if it is one under `mark`. */
export function plainNumber(text: string, mark: DecimalMark): string | undefined {
  const other = mark === '.' ? ',' : '.';
  const ungrouped = GROUPED[mark].test(text)
    ? text.replace(mark === '.' ? /[^-\d.]/g : /[^-\d,]/g, '')
    : text;
  const plain = ungrouped.replace(',', '.').replace('−', '-');
  return !ungrouped.includes(other) && PLAIN.test(plain) ? plain : undefined;
}

export function isAmbiguous(text: string): boolean {
  return AMBIGUOUS.test(text);
}

export function isNumber(text: string): boolean {
  return (plainNumber(text, '.') ?? plainNumber(text, ',')) !== undefined;
}

/** The decimal mark, from the first value that is a number under only one of the two. */
export function decimalMarkOf(values: Iterable<string>): DecimalMark | undefined {
  for (const value of values) {
    const withPoint = plainNumber(value, '.') !== undefined;
    if (withPoint !== (plainNumber(value, ',') !== undefined)) return withPoint ? '.' : ',';
  }
  return undefined;
}

/** Near enough to tell one layout from another. 1.500 and 1,500 both count as whole. */
export function roughValue(text: string): number {
  const readings = [plainNumber(text, '.'), plainNumber(text, ',')]
    .map(Number)
    .filter((value) => !Number.isNaN(value));
  return readings.find(Number.isInteger) ?? readings[0];
}
