import ipaddr from 'ipaddr.js';

export const MAC_BYTES = 6;
const RESERVED_GROUPS = [0x01, 0x80, 0xc2, 0x00, 0x00];

const MAC = /^[\da-f]{2}([:-][\da-f]{2}){5}$/i;

/** The bytes of an IPv4, IPv6 or MAC address, as a capture would hold them. */
export function parseAddress(text: string): Uint8Array | undefined {
  if (MAC.test(text)) return Buffer.from(text.replace(/[:-]/g, ''), 'hex');
  const valid = text.includes(':') ? ipaddr.IPv6.isValid(text) : ipaddr.IPv4.isValidFourPartDecimal(text);
  return valid ? Uint8Array.from(ipaddr.parse(text).toByteArray()) : undefined;
}

/** Broadcast or multicast, for a MAC, IPv4 or IPv6 address. */
export function isGroup(address: Uint8Array): boolean {
  if (address.length === MAC_BYTES) return (address[0] & 1) === 1;
  if (address.length === 16) return address[0] === 0xff;
  return address[0] >> 4 === 0xe || address.every((byte) => byte === 0xff);
}

/**
 * Whether a frame to this MAC address ends at the first bridge: 01:80:C2:00:00:01 to 0F, as for PAUSE, LACP and LLDP.
 * A bridge that runs no spanning tree floods 00, so that those which do can still see a loop through it.
 */
export function isLinkLocal(address: Uint8Array): boolean {
  return (
    RESERVED_GROUPS.every((byte, at) => address[at] === byte) && address[5] >= 0x01 && address[5] <= 0x0f
  );
}

/** One spelling for a host that is not an address: "Rack-A" is "rack-a", and "07" or "7.0" is "7". */
export function canonicalName(text: string): string {
  return /^\d{1,9}(?:[.,]0{1,2})?$/.test(text)
    ? String(Number.parseInt(text, 10))
    : text.toLowerCase().normalize();
}

const WITH_PORT = [
  /^(\d{1,3}(?:\.\d{1,3}){3})[.:]\d{1,5}$/, // 10.0.0.1:80, or 10.0.0.1.80 as tcpdump has it
  /^\[([\da-f:.]+)\](?::\d{1,5})?$/i, // [2001:db8::1]:80
  /^([\da-f]*:[\da-f]*:[\da-f:]*)\.\d{1,5}$/i, // 2001:db8::1.80
  /^(localhost|[\w.-]+\.[a-z]+):\d{1,5}$/i,
];

/** A host without the TCP or UDP port that may follow it. */
export function withoutPort(text: string): string {
  for (const form of WITH_PORT) {
    const match = form.exec(text);
    if (match) return match[1];
  }
  return text;
}
