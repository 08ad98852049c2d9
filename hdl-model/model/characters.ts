/** The code of a character, like a string literal in Verilog. */
export function char(text: string): number {
  return text.charCodeAt(0);
}

/** A table from each byte to its place in `alphabet`, or -1. */
export function decoder(alphabet: string): Int8Array {
  return Int8Array.from({ length: 256 }, (_, code) => alphabet.indexOf(String.fromCharCode(code)));
}

export const NEWLINE = char('\n');
export const SPACE = char(' ');
export const STAR = char('*');
export const HEX_DIGITS = '0123456789ABCDEF';

/** The types of the host's lines. */
export const LineType = {
  HELLO: char('H'),
  POLL: char('P'),
  QUEUES: char('Q'),
  ARRIVALS: char('A'),
  SNAPSHOT: char('V'),
  PACKETS: char('N'),
  WORD: char('W'),
  MODE: char('M'),
  GUARD: char('G'),
  TIMER: char('T'),
  LOAD: char('L'),
  KEY: char('K'),
  FEATURES: char('F'),
  RUN: char('R'),
  END: char('E'),
  STOP: char('X'),
} as const;
