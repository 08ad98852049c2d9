import { hex, seal, unseal } from './checksum.js';

export const PROTOCOL_VERSION = 1;

/** Sequence numbers and poll tags count modulo this. */
export const SEQ_MODULUS = 0x1000;

/** Lines that change nothing by being repeated, and so stand outside the sequence. */
export const Query = {
  hello: 'H',
  poll: 'P',
  readQueues: 'Q',
  resendArrivals: 'A',
  resendSnapshots: 'V',
  frameCounts: 'N',
} as const;

/** Lines that take effect once and in order. */
export const Command = {
  word: 'W',
  source: 'M',
  features: 'F',
  guard: 'G',
  timerStep: 'T',
  threshold: 'L',
  seed: 'K',
  run: 'R',
  end: 'E',
  stop: 'X',
} as const;

export const SOURCE_CODES = { host: 0, onboard: 1, ports: 2 } as const;

/** The bits of `Command.features`. A device that was built without one refuses it. */
export const FEATURE_BITS = {
  deviceFill: 1,
  snapshots: 2,
  tables: 4,
  coasting: 8,
} as const;

/** One line from the host. */
export interface HostLine {
  type: string;
  seq: number;
  body: string;
}

export function encodeCommand({ type, seq, body }: HostLine): string {
  return seal(`${type}${hex(seq % SEQ_MODULUS, 3)}${body}`);
}

export function decodeCommand(line: string): HostLine | undefined {
  const match = /^([A-Z])([0-9A-F]{3})(.*)$/.exec(unseal(line) ?? '');
  return match ? { type: match[1], seq: Number.parseInt(match[2], 16), body: match[3] } : undefined;
}

export function isQuery(type: string): boolean {
  return Object.values<string>(Query).includes(type);
}

/** The number in a line other than a word. */
export function lineValue({ body }: HostLine): number {
  return Number.parseInt(body || '0', 16);
}

/** The device's slot timer adds this to a 32-bit phase on every clock. */
export function timerStep(slotRate: number, clockHz: number): number {
  return Math.min(Math.max(Math.floor((slotRate / clockHz) * 2 ** 32), 1), 2 ** 32 - 1);
}
