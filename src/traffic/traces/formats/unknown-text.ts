import { parseAddress, withoutPort } from '../hosts/address.js';
import { isWebPage } from '../text/decode.js';
import { describeNearHeader } from '../text/header.js';
import { isNumber } from '../text/numbers.js';

const SEARCHED_LINES = 20;

/** For rows that need a header and have no good one: the line, and what to do. */
export function describeHeaderFault(sample: readonly string[]): string | undefined {
  const nfdump = sample.findIndex((line) => /^Date (first seen|flow start) /.test(line));
  if (nfdump >= 0) return `line ${nfdump + 1}: this is nfdump's table for people; run nfdump with -o csv`;
  const near = describeNearHeader(sample);
  const packet = sample.slice(0, SEARCHED_LINES).findIndex(isPacket);
  if (near || packet < 0) return near;
  return (
    `line ${packet + 1}: rows of addresses need a header that names their columns, such as time,src,dst,bytes; ` +
    'tshark writes one with -E header=y, and nfdump without -q'
  );
}

function isPacket(line: string): boolean {
  const words = line.split(/[\s,;|"]+/, 100).filter((word) => word.length < 100);
  return words.filter((word) => parseAddress(withoutPort(word))).length >= 2 && words.some(isNumber);
}

export function whatElse(sample: readonly string[]): string {
  const text = sample.join('').trim();
  if (text === '') return 'is empty';
  if (isWebPage(text)) return 'is a web page, not a trace; use the link to the raw file';
  if (/^[[{<]/.test(text)) return 'is JSON or XML; export it as CSV with the header time,src,dst,bytes';
  return 'is not in a known format: a CSV needs the header slot,input,output or time,src,dst,bytes';
}
