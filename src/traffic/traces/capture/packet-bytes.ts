export const IPV4 = 0x0800;
export const IPV6 = 0x86dd;
export const MPLS = 0x8847;
/** The EtherTypes by which tunnels say that a whole Ethernet or PPP frame follows. */
export const ETHERNET_FRAME = 0x6558;
export const PPP_FRAME = 0x880b;

/** One packet in place in a larger buffer. What was not captured reads as 0. */
export class PacketBytes {
  bytes: Uint8Array = new Uint8Array(0);
  end = 0;

  byte(at: number): number {
    return at < this.end ? this.bytes[at] : 0;
  }

  /** Big-endian, of 16 bits. */
  word(at: number): number {
    return at + 2 <= this.end ? (this.bytes[at] << 8) | this.bytes[at + 1] : 0;
  }
}
