// Where no device says otherwise, tables are sized for a link of 3 Mbaud, at 500,000 slots a second.

export const MAX_TABLE_WORDS = 4096;

const SLOTS_A_BYTE = 500_000 / 300_000;
/** A word's line has these beside a byte for each output. */
const LINE_BYTES = 14;
/** The rest of the wire is for polls, and for lines that are sent again. */
const WIRE_SHARE = 0.8;

/** Eight turns for each VOQ on even traffic. A shorter table cannot follow small rates. */
export function usualTableWords(ports: number): number {
  // A small device's FIFO has 256 words, and must hold two tables and the lines that play them.
  return ports <= 8 ? 120 : Math.max(128, 8 * ports);
}

/** The shortest power of two in which the link carries a table. */
export function usualTablePeriod(ports: number, words: number): number {
  return 2 ** Math.ceil(Math.log2((words * (ports + LINE_BYTES) * SLOTS_A_BYTE) / WIRE_SHARE));
}
