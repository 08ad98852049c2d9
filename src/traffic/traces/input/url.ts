import { InputError } from '../../../support/errors.js';
import { quote } from '../wording.js';

export function isUrl(trace: string): boolean {
  return /^https?:\/\//i.test(trace);
}

/** A URL for messages, without the password or signed query that it may carry. */
export function publicName(url: string): string {
  if (!URL.canParse(url)) throw new InputError(`${quote(url)} is not a valid URL`);
  const { origin, pathname } = new URL(url);
  return origin + pathname;
}
