import { ETHERNET_FRAME, IPV4, IPV6, MPLS, PacketBytes, PPP_FRAME } from './packet-bytes.js';
import type { Tunnel } from './tunnels.js';

/** Link types, as registered at tcpdump.org. 12 and 14 are raw IP as some systems wrote it. */
const NULL = 0;
export const ETHERNET = 1;
const PPP = 9;
const PPP_HDLC = 50;
const C_HDLC = 104;
const LOOP = 108;
const LINUX_SLL = 113;
const LINUX_SLL2 = 276;
const RAW_IP = [101, 228, 229, 12, 14];

const ARP = 0x0806;
/** An ARP packet for IPv4 over Ethernet has this many bytes. */
const ARP_BYTES = 28;
const MPLS_MULTICAST = 0x8848;
const PPPOE_SESSION = 0x8864;
/** An 802.3 frame has its length, up to this, where the EtherType would be. */
const LONGEST_802_3 = 1500;

/** By EtherType, the bytes of a tag up to the next EtherType. */
const TAGS = new Map([
  [0x8100, 2], // VLAN
  [0x88a8, 2], // QinQ
  [0x9100, 2], // QinQ before the standard
  [0x8926, 4], // VN-Tag
  [0x893f, 6], // E-Tag of 802.1BR
  [0x8909, 6], // Cisco MetaData
  [0x892f, 4], // HSR
  [0xf1c1, 4], // R-Tag of 802.1CB
  [0x88e7, 16], // MAC in MAC
  [0x22f3, 18], // TRILL
]);

/** AF_INET, and AF_INET6 as Linux, Windows, NetBSD, FreeBSD and macOS number it. */
const IP_FAMILIES = [2, 10, 23, 24, 28, 30];
const NOT_IP = -1;

/** Finds a packet's two ends in place: its outermost IP addresses, or else its MAC addresses. */
export class AddressFinder extends PacketBytes {
  /** Offsets of the addresses last found, and their length in bytes. */
  source = 0;
  destination = 0;
  length = 0;
  /** The offset of the IP header that holds them. */
  ipHeader = NOT_IP;
  /** The offset of the ARP packet that was met in place of IP. */
  arp: number | undefined;

  get isIp(): boolean {
    return this.ipHeader !== NOT_IP;
  }

  /** The offset at which the IP header says that its packet ends. */
  get ipEnd(): number {
    const at = this.ipHeader;
    return this.length === 4 ? at + this.word(at + 2) : at + 40 + this.word(at + 4);
  }

  /** Returns undefined for a link type that is not decoded. */
  find(linkType: number, bytes: Uint8Array, start: number, end: number): boolean | undefined {
    this.bytes = bytes;
    this.end = end;
    this.arp = undefined;
    switch (linkType) {
      case ETHERNET:
        return this.ethernet(start);
      case LINUX_SLL:
        return this.payload(this.word(start + 14), start + 16);
      case LINUX_SLL2:
        return this.payload(this.word(start), start + 20);
      case NULL:
      case LOOP:
        // The family is a small 32-bit number in the byte order of the machine that captured.
        if (IP_FAMILIES.includes(bytes[start] | bytes[start + 3])) return this.ip(start + 4);
        // Some systems wrote an EtherType in its second half, as Cisco HDLC has it.
        return this.payload(this.word(start + 2), start + 4);
      case C_HDLC:
        return this.payload(this.word(start + 2), start + 4);
      case PPP:
      case PPP_HDLC:
        return this.ppp(start);
      default:
        return RAW_IP.includes(linkType) ? this.ip(start) : undefined;
    }
  }

  /** Moves to the addresses inside a tunnel. False, and no move, if it has none that were captured. */
  enter({ type, at }: Tunnel): boolean {
    if (type === ETHERNET_FRAME) return this.ethernet(at);
    return type === PPP_FRAME ? this.ppp(at) : this.payload(type, at);
  }

  private ethernet(at: number): boolean {
    return this.payload(this.word(at + 12), at + 14) || this.take(at + 6, at, 6, NOT_IP);
  }

  private payload(outerType: number, start: number): boolean {
    let type = outerType;
    let at = start;
    while (type !== IPV4 && type !== IPV6) {
      let skipped = TAGS.get(type);
      if (type <= LONGEST_802_3 && this.word(at) === 0xaaaa) skipped = 6; // LLC with SNAP
      if (type === MPLS || type === MPLS_MULTICAST) {
        while (at < this.end && (this.byte(at + 2) & 1) === 0) at += 4; // to the bottom of the label stack
        at += 4;
        if (this.byte(at) >> 4 !== 0) break;
        skipped = 16; // a pseudowire's control word, and its frame's addresses
      }
      if (type === ARP && this.word(at + 2) === IPV4 && at + ARP_BYTES <= this.end) this.arp = at;
      if (skipped === undefined) return type === PPPOE_SESSION && this.ppp(at + 6);
      type = this.word(at + skipped);
      at += skipped + 2;
    }
    return this.ip(at);
  }

  private ppp(start: number): boolean {
    const at = this.word(start) === 0xff03 ? start + 2 : start;
    const protocol = this.word(at);
    return (protocol === 0x0021 || protocol === 0x0057) && this.ip(at + 2);
  }

  private ip(at: number): boolean {
    const version = this.byte(at) >> 4;
    if (version === 4) return this.take(at + 12, at + 16, 4, at);
    return version === 6 && this.take(at + 8, at + 24, 16, at);
  }

  private take(source: number, destination: number, length: number, ipHeader: number): boolean {
    if (Math.max(source, destination) + length > this.end) return false;
    this.source = source;
    this.destination = destination;
    this.length = length;
    this.ipHeader = ipHeader;
    return true;
  }
}
