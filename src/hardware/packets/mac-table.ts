import { isGroup, isLinkLocal, MAC_BYTES } from '../../traffic/traces/hosts/address.js';

const MOST_ADDRESSES = 4096;

/** The lookup stage of an Ethernet switch: it learns where each sender is, and floods what it cannot place. */
export class MacTable {
  /** In the order in which they were last heard. */
  private readonly portOf = new Map<number, number>();
  private readonly everyPort: number;

  constructor(ports: number) {
    this.everyPort = 2 ** ports - 1;
  }

  /** A bit for each output that gets the frame. None goes back to its own port. A stump, or a frame for the link alone, goes nowhere. */
  destinations(port: number, frame: Buffer): number {
    if (frame.length < 2 * MAC_BYTES || isLinkLocal(frame)) return 0;
    const sender = frame.subarray(MAC_BYTES, 2 * MAC_BYTES);
    if (!isGroup(sender)) this.learn(sender.readUIntBE(0, MAC_BYTES), port);
    const known = this.portOf.get(frame.readUIntBE(0, MAC_BYTES));
    return ((known === undefined ? this.everyPort : 1 << known) & ~(1 << port)) >>> 0;
  }

  private learn(address: number, port: number): void {
    const { portOf } = this;
    portOf.delete(address);
    portOf.set(address, port);
    if (portOf.size > MOST_ADDRESSES) portOf.delete(portOf.keys().next().value as number);
  }
}
