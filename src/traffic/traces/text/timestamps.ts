import { type TimeUnit, UNITS_PER_SECOND } from '../options.js';
import { quote } from '../wording.js';
import type { Row } from './row.js';

const DAY_SECONDS = 86_400;
const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const DATE_AND_TIME =
  /^(?:(.+?)[ T]+)?(\d\d?):(\d\d):(\d\d)(?:[.,](\d+))?\s*([ap]m)?\s*(?:([-+]\d\d):?(\d\d)?|[a-z]{1,5})?$/i;
const DATES = [
  /^(?<year>\d{4})[-/](?<month>\d\d?)[-/](?<day>\d\d?)$/,
  /^(?<day>\d\d?)\.(?<month>\d\d?)\.(?<year>\d{4})$/,
  /^(?<month>[a-z]{3})[a-z]* +(?<day>\d\d?),? (?<year>\d{4})$/i,
  /^(?<day>\d\d?)[ -](?<month>[a-z]{3})[a-z]*[ -](?<year>\d{4})$/i,
];

export function isDateOrTime(text: string): boolean {
  return text.length < 100 && /^(\d{1,4}([-/.])\d\d?\2\d{2,4}\b|\d{4}-\d\d-\d\d|\d\d?:\d\d)/.test(text);
}

/** A time of day, with or without a date before it. */
export function isClock(text: string): boolean {
  return text.length < 100 && DATE_AND_TIME.test(text);
}

/** A row's first two words as one, if they are a date and a time that a space has parted. */
export function joinDateAndTime(words: string[]): string[] {
  const parted = words.length > 2 && isDateOrTime(words[0]) && isDateOrTime(words[1]);
  return parted ? [`${words[0]} ${words[1]}`, ...words.slice(2)] : words;
}

/**
 * Reads a column of times as seconds from the first: numbers, dates with times, or times of day.
 * Whole and fractional parts are kept apart until the origin is off, since one double cannot hold
 * an epoch time to the nanosecond.
 */
export class Timestamps {
  private origin: bigint | undefined;
  private midnights = 0;
  private previousTimeOfDay = 0;

  constructor(private readonly unit: TimeUnit) {}

  read(row: Row, text: string | undefined): number {
    if (text?.includes(':')) return this.readClock(row, text);
    const numeral = row.numeral(text, 'time');
    const [, whole, fraction = ''] = /^(\d+)(\.\d*)?$/.exec(numeral) ?? [];
    const units = whole
      ? this.fromOrigin(BigInt(whole)) + Number(`0${fraction}`)
      : this.fromOrigin(0n) + Number(numeral);
    return units / UNITS_PER_SECOND[this.unit];
  }

  private fromOrigin(whole: bigint): number {
    this.origin ??= whole;
    return Number(whole - this.origin);
  }

  private readClock(row: Row, text: string): number {
    const match = text.length < 100 ? DATE_AND_TIME.exec(text) : null;
    if (!match || Number(match[2]) > 24 || Number(match[3]) > 59 || Number(match[4]) > 60) {
      throw row.error(`time ${quote(text)} is not a number, hh:mm:ss, or a date and hh:mm:ss`);
    }
    const [, date, hour, minute, second, fraction = '0', half, zoneHours = '0', zoneMinutes = '0'] = match;
    const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour);
    const zone = 3600 * Number(zoneHours) + 60 * Number(zoneMinutes) * (zoneHours.startsWith('-') ? -1 : 1);
    const timeOfDay = 3600 * hours + 60 * Number(minute) + Number(second) - zone;
    const midnight = date ? midnightOf(row, date) : this.undatedMidnight(timeOfDay);
    return this.fromOrigin(BigInt(midnight + timeOfDay)) + Number(`0.${fraction}`);
  }

  /** Without dates, a leap of more than half a day means that midnight lies between two rows. */
  private undatedMidnight(timeOfDay: number): number {
    if (this.origin !== undefined) {
      this.midnights += Math.round((this.previousTimeOfDay - timeOfDay) / DAY_SECONDS);
    }
    this.previousTimeOfDay = timeOfDay;
    return this.midnights * DAY_SECONDS;
  }
}

function midnightOf(row: Row, text: string): number {
  const date = DATES.map((form) => form.exec(text)?.groups).find(Boolean);
  if (date) {
    const month = (Number(date.month) || MONTHS.indexOf(date.month.toLowerCase()) + 1) - 1;
    const midnight = new Date(Date.UTC(Number(date.year), month, Number(date.day)));
    if (midnight.getUTCMonth() === month) return midnight.getTime() / 1000;
  }
  const cause = /^\d\d?[-/]\d\d?[-/]\d+$/.test(text)
    ? 'could have its day or its month first'
    : 'is not a date';
  throw row.error(`${quote(text)} ${cause}; write dates as 2024-12-31, or times as seconds`);
}
