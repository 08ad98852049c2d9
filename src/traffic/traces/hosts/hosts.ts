import { scramble } from '../../../support/random.js';
import { canonicalName, parseAddress, withoutPort } from './address.js';
import { DistinctCount } from './distinct-count.js';

/**
 * A host before the port count is known: its own number (or its port in a host map) from 0 up, or else
 * its hash, made negative.
 */
export type HostKey = number;

/** The key of a host that the host map leaves out. */
export const UNMAPPED: HostKey = 2 ** 31 - 1;

/** In place of a destination, for a frame that a bridge floods. */
export const EVERY_OTHER_PORT: HostKey = 2 ** 31 - 2;

/** Gives hosts their ports by the user's rules, or `UNMAPPED`. */
export interface HostMap {
  readonly highestPort: number;
  portOfAddress(address: Uint8Array): number;
  portOfName(name: string): number;
  /** Whether a rule names this very address. */
  lists(address: Uint8Array): boolean;
}

const MOST_REMEMBERED = 100_000;

/** Turns the hosts that a reader meets into keys, and counts them. */
export class Hosts {
  readonly distinct = new DistinctCount();
  highestNumber = -1;
  /** False once a host has been an address or a name. */
  allNumbered = true;
  /** The first host that was written with a TCP or UDP port. */
  firstWithPort: string | undefined;
  private readonly remembered = new Map<string | number, HostKey>();

  constructor(readonly map?: HostMap) {}

  /** An IP or MAC address, in place in a packet. */
  address(bytes: Uint8Array, start: number, length: number): HostKey {
    const fingerprint = this.count(bytes, start, length);
    if (!this.map) return fingerprint | (1 << 31);
    const port = this.remembered.get(fingerprint);
    return port ?? this.remember(fingerprint, this.map.portOfAddress(bytes.subarray(start, start + length)));
  }

  numbered(host: number): HostKey {
    this.distinct.add(scramble(host), scramble(~host));
    if (host > this.highestNumber) this.highestNumber = host;
    return this.map ? this.map.portOfName(String(host)) : host;
  }

  /** A host as text: a number, an address or a name, in either letter case. */
  named(text: string): HostKey {
    const known = this.remembered.get(text);
    if (known !== undefined) return known;
    const host = withoutPort(text);
    if (host !== text && !text.endsWith(']')) this.firstWithPort ??= text;
    return this.remember(text, this.parse(canonicalName(host)));
  }

  private parse(name: string): HostKey {
    if (/^\d{1,9}$/.test(name)) return this.numbered(Number(name));
    const address = parseAddress(name);
    if (address) return this.address(address, 0, address.length);
    const bytes = Buffer.from(name);
    const fingerprint = this.count(bytes, 0, bytes.length);
    return this.map ? this.map.portOfName(name) : fingerprint | (1 << 31);
  }

  /** Counts the host, and returns 53 bits of its hash. The low 32 are FNV-1a, which decides its port. */
  private count(bytes: Uint8Array, start: number, length: number): number {
    let fnv = 0x811c9dc5 | 0;
    let other = length;
    for (let at = start; at < start + length; at++) {
      fnv = Math.imul(fnv ^ bytes[at], 0x01000193);
      other = Math.imul(other ^ (other >>> 15) ^ bytes[at], 0x2c1b3c6d);
    }
    this.allNumbered = false;
    this.distinct.add(scramble(other), scramble(fnv));
    return this.map ? (other >>> 11) * 2 ** 32 + (fnv >>> 0) : fnv;
  }

  private remember(host: string | number, key: HostKey): HostKey {
    if (this.remembered.size === MOST_REMEMBERED) this.remembered.clear();
    this.remembered.set(host, key);
    return key;
  }
}

/** The port of a host that has none of its own. Results depend on this, so it must never change. */
export function hashedPort(key: HostKey, ports: number): number {
  return (scramble(key) >>> 1) % ports;
}
