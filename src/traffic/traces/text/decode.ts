import { InputError } from '../../../support/errors.js';
import { formatNumber } from '../../../support/format.js';
import { encodingOf } from '../../../support/text-encoding.js';
import type { Source } from '../input/source.js';

/** A 1,024-port matrix on one line fits. */
const LONGEST_LINE = 32_000_000;
const MOST_FIELDS = 2_200_000;

export function isText(head: Buffer): boolean {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are what marks a binary file
  const controls = new TextDecoder(encodingOf(head)).decode(head).match(/[\x00-\x08]/g) ?? [];
  return controls.length <= head.length / 100;
}

export function isWebPage(text: string): boolean {
  return /^\s*(<\?xml[^>]*>\s*|<!--[^>]*>\s*)*<(!doctype html|html|head|body|meta|script|title|form)\b/i.test(
    text,
  );
}

/**
 * The file as text, in pieces that end with a line, and with every line ending made `\n`.
 * A legacy code page passes as UTF-8, which can spoil only titles, and names, which `Row.name` checks.
 */
export async function* decodeLines(source: Source): AsyncGenerator<string> {
  const decoder = new TextDecoder(encodingOf(source.head));
  let unfinished = '';
  let fields = 0;
  let afterReturn = false;
  for await (const chunk of source.chunks) {
    const decoded = decoder.decode(chunk, { stream: true });
    if (decoded === '') continue;
    const text = decoded.slice(afterReturn && decoded[0] === '\n' ? 1 : 0).replace(/\r\n?/g, '\n');
    afterReturn = decoded.endsWith('\r');
    const end = text.lastIndexOf('\n') + 1;
    if (end > 0) yield unfinished + text.slice(0, end);
    // Fields cost memory, and padding would be split into empty ones, so a line that spans pieces is kept in check.
    fields = end > 0 ? 0 : fields + (text.match(/[,;|\t] *| +/g)?.length ?? 0);
    unfinished = end > 0 ? text.slice(end) : unfinished + text.replace(/ {3,}/g, '  ');
    if (fields > MOST_FIELDS) {
      throw new InputError(
        `${source.name} has a line of more than the limit of ${formatNumber(MOST_FIELDS)} fields`,
      );
    }
    if (unfinished.length > LONGEST_LINE) {
      throw new InputError(`${source.name} has a line longer than the limit of ${LONGEST_LINE / 1e6} MB`);
    }
  }
  if (source.cutOff) throw new InputError(`${source.name} is cut off: its gzip data ends early`);
  // DOS tools end a file with Ctrl-Z.
  yield `${unfinished.replace('\x1a', '')}\n`;
}
