import { lowestBit } from '../../scheduling/matching/port-sets.js';
import type { CellList, SlotRecord } from '../../switch/cells.js';
import { OPEN } from '../../switch/schedule.js';
import type { Span } from '../../switch/span.js';
import { hex } from './checksum.js';

export const MOST_SLOTS_A_WORD = 0x10000;

const MARK = '!';
const TABLE_WORD = '#';
const PLAY = '@';
const SELECTS = '0123456789ABCDEFGHIJKLMNOPQRSTUV';
const CELLS = 'abcdefghijklmnopqrstuvwxyz:;<=>?';

/** A schedule for one or more slots. */
export interface Word extends Span {
  /** The device takes a snapshot after the last slot. */
  marked?: boolean;
  /** For each output, the set of inputs at which a cell for it arrives in the first slot. */
  cells?: number[];
}

/** Slots in which the device plays its table, a word a slot. */
export interface Play {
  slots: number;
  /** The device takes a snapshot after the last slot. */
  marked?: boolean;
}

/** What a `W` line adds to the FIFO. Each takes one place there. */
export type Entry =
  ({ kind: 'word' } & Word) | { kind: 'table word'; inputs: number[] } | ({ kind: 'play' } & Play);

/** The input of `output` in slot `step` of the word. */
export function inputAt({ inputs, rotates }: Word, step: number, output: number): number {
  const ports = inputs.length;
  return inputs[rotates ? (output + ports - (step % ports)) % ports : output];
}

export function encodeWord({ inputs, slots, rotates, cells, marked }: Word): string {
  let body = marked ? MARK : '';
  for (let output = 0; output < inputs.length; output++) {
    body += inputs[output] === OPEN ? '-' : SELECTS[inputs[output]];
    for (const input of members(cells?.[output] ?? 0)) body += CELLS[input];
  }
  return slots === 1 ? body : `${body}${rotates ? '/' : '+'}${hex(slots - 1)}`;
}

export function decodeWord(body: string): Word {
  const marked = body.startsWith(MARK);
  const [columns, repeats] = body.slice(marked ? MARK.length : 0).split(/[+/]/);
  const inputs: number[] = [];
  const cells: number[] = [];
  for (const character of columns) {
    if (CELLS.includes(character)) {
      cells[cells.length - 1] |= 1 << CELLS.indexOf(character);
    } else {
      inputs.push(character === '-' ? OPEN : SELECTS.indexOf(character));
      cells.push(0);
    }
  }
  const slots = 1 + Number.parseInt(repeats || '0', 16);
  return { inputs, cells, slots, rotates: body.includes('/'), ...(marked && { marked }) };
}

/** One matching of the next table. It takes no slot by itself. */
export function encodeTableWord(inputs: ArrayLike<number>): string {
  return TABLE_WORD + encodeWord({ inputs: Array.from(inputs), slots: 1, rotates: false });
}

/** After table words it begins their table. After another play it goes on where the table stands. */
export function encodePlay({ slots, marked }: Play): string {
  return `${marked ? MARK : ''}${PLAY}${slots === 1 ? '' : `+${hex(slots - 1)}`}`;
}

/** The body of any `W` line. */
export function decodeEntry(body: string): Entry {
  if (body.includes(TABLE_WORD)) {
    return { kind: 'table word', inputs: decodeWord(body.replace(TABLE_WORD, '')).inputs };
  }
  if (!body.includes(PLAY)) return { kind: 'word', ...decodeWord(body) };
  const { slots, marked } = decodeWord(body.replace(PLAY, ''));
  return { kind: 'play', slots, ...(marked && { marked }) };
}

/** The ports in a bit set, lowest first. */
export function members(set: number): number[] {
  const ports: number[] = [];
  for (let rest = set | 0; rest !== 0; rest &= rest - 1) ports.push(lowestBit(rest));
  return ports;
}

/** Adds cells to `sets`, which holds a set of inputs for each output, as words and ingress pins do. */
export function addToSets(sets: number[] | Int32Array, { voqs, count }: CellList): void {
  const ports = sets.length;
  for (let k = 0; k < count; k++) sets[voqs[k] % ports] |= 1 << Math.floor(voqs[k] / ports);
}

/** A slot's arrivals as a word carries them, or undefined if it has none. */
export function cellsByOutput({ admitted, dropped }: SlotRecord, ports: number): number[] | undefined {
  if (admitted.count + dropped.count === 0) return undefined;
  const sets = new Array<number>(ports).fill(0);
  addToSets(sets, admitted);
  addToSets(sets, dropped);
  return sets;
}
