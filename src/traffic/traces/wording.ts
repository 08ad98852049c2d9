import { formatNumber } from '../../support/format.js';

const LONGEST_QUOTE = 40;
const SPANS = [
  ['year', 31_557_600],
  ['day', 86_400],
  ['hour', 3_600],
] as const;

/** Text from outside, without the control characters that a terminal would act on. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}]/gu, '\ufffd');
}

/** A value from a file, fit to stand in a one-line message. */
export function quote(text: string): string {
  return `"${printable(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text)}"`;
}

export function formatDuration(seconds: number): string {
  const span = SPANS.find(([, length]) => seconds >= 2 * length);
  if (span) return `${formatNumber(seconds / span[1], 1)} ${span[0]}s`;
  return `${formatNumber(seconds, seconds < 1 ? 9 : 3)} s`;
}

/** A short time, to three figures: "12.8 µs". */
export function formatSeconds(seconds: number): string {
  return withPrefix(seconds * 1e12, ['ps', 'ns', 'µs', 'ms', 's']);
}

export function formatBytes(bytes: number): string {
  return withPrefix(bytes, ['B', 'kB', 'MB', 'GB', 'TB']);
}

export function formatRate(bitsPerSecond: number): string {
  return withPrefix(bitsPerSecond, ['bit/s', 'kbit/s', 'Mbit/s', 'Gbit/s', 'Tbit/s']);
}

/** `units` rise by thousands. */
function withPrefix(value: number, units: string[]): string {
  const rounded = Number(value.toPrecision(3));
  const power = Math.max(0, Math.min(units.length - 1, Math.floor(Math.log10(rounded) / 3)));
  return `${formatNumber(rounded / 1000 ** power, 3)} ${units[power]}`;
}
