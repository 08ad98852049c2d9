import { formatNumber } from '../../../support/format.js';
import { CaptureReader } from './capture-reader.js';

const SECTION_HEADER = 0x0a0d0d0a;
const INTERFACE_DESCRIPTION = 1;
const OBSOLETE_PACKET = 2;
const SIMPLE_PACKET = 3;
const ENHANCED_PACKET = 6;

const BYTE_ORDER_MAGIC = 0x1a2b3c4d;
const END_OF_OPTIONS = 0;
const IF_TSRESOL = 9;
const IF_TSOFFSET = 14;

/** A block's type, and its length at both ends. */
const FRAME_BYTES = 12;
/** What a block may hold besides a packet: options, names, secrets. */
const EXTRA_BYTES = 1 << 24;

interface Interface {
  linkType: number;
  snapLength: number;
  ticksPerSecond: number;
  offsetSeconds: number;
}

export function isPcapng(head: Buffer): boolean {
  // The block type alone is also a run of blank lines.
  return head.length >= 8 && head.readUint32LE() === SECTION_HEADER && head.subarray(4, 8).includes(0);
}

/** pcapng, after draft-ietf-opsawg-pcapng. Blocks that hold no packet are passed over. */
export class PcapngReader extends CaptureReader {
  private interfaces: Interface[] = [];

  protected readUnit(at: number, available: number): number {
    if (available < FRAME_BYTES) return 0;
    const type = this.u32(at);
    if (type === SECTION_HEADER) this.readByteOrder(at + 8);
    const length = this.u32(at + 4);
    if (length < leastLength(type) || length % 4 !== 0) {
      throw this.corrupt(
        at + 4,
        `the capture is corrupt: a block cannot be ${formatNumber(length)} bytes long`,
      );
    }
    if (length > this.settings.maxPacketBytes + EXTRA_BYTES) this.packetLength(at + 4);
    if (available < length) return 0;
    const end = at + length - 4;
    if (this.u32(end) !== length) {
      throw this.corrupt(at, "the capture is corrupt: a block's two lengths differ");
    }

    if (type === ENHANCED_PACKET) this.readPacket(at, end, this.u32(at + 8));
    else if (type === OBSOLETE_PACKET) this.readPacket(at, end, this.u16(at + 8));
    else if (type === SIMPLE_PACKET) this.readSimplePacket(at, end);
    else if (type === INTERFACE_DESCRIPTION) this.readInterface(at, end);
    else if (type === SECTION_HEADER) this.readSection(at);
    return length;
  }

  private readByteOrder(at: number): void {
    this.littleEndian = this.view.getUint32(at, true) === BYTE_ORDER_MAGIC;
    if (this.u32(at) !== BYTE_ORDER_MAGIC) {
      throw this.corrupt(at, 'the capture is corrupt: no byte-order magic');
    }
  }

  private readSection(at: number): void {
    const version = this.u16(at + 12);
    if (version !== 1) throw this.corrupt(at + 12, `pcapng version ${version} is unknown; only 1 is read`);
    this.interfaces = [];
  }

  private readInterface(at: number, end: number): void {
    const link = {
      linkType: this.u16(at + 8),
      snapLength: this.u32(at + 12),
      ticksPerSecond: 1e6,
      offsetSeconds: 0,
    };
    for (let option = at + 16; option < end && this.u16(option) !== END_OF_OPTIONS; ) {
      const code = this.u16(option);
      const length = this.u16(option + 2);
      const value = option + 4;
      if (value + length > end) {
        throw this.corrupt(option, 'the capture is corrupt: an option overruns its block');
      }
      if (code === IF_TSRESOL && length === 1) {
        link.ticksPerSecond = (this.bytes[value] & 0x80 ? 2 : 10) ** (this.bytes[value] & 0x7f);
      } else if (code === IF_TSOFFSET && length === 8) {
        link.offsetSeconds = Number(this.view.getBigInt64(value, this.littleEndian));
      }
      option = value + ((length + 3) & ~3);
    }
    this.interfaces.push(link);
  }

  private readPacket(at: number, end: number, interfaceId: number): void {
    const { linkType, ticksPerSecond, offsetSeconds } = this.interfaceOf(at, interfaceId);
    const captured = this.u32(at + 20);
    if (at + 28 + captured > end) {
      throw this.corrupt(at + 20, 'the capture is corrupt: a packet overruns its block');
    }
    // The 64-bit count is too long for a double, but its upper half is exact, and so is a remainder of that.
    const upper = this.u32(at + 12) * 2 ** 32;
    const rest = upper % ticksPerSecond;
    const ticks = rest + this.u32(at + 16);
    const seconds = Math.round((upper - rest) / ticksPerSecond) + Math.floor(ticks / ticksPerSecond);
    this.stamp(seconds + offsetSeconds, (ticks % ticksPerSecond) / ticksPerSecond);
    this.packet(linkType, at + 28, captured, this.packetLength(at + 24));
  }

  private readSimplePacket(at: number, end: number): void {
    const { linkType, snapLength } = this.interfaceOf(at, 0);
    const wireLength = this.packetLength(at + 8);
    this.stampMissing();
    this.packet(linkType, at + 12, Math.min(wireLength, snapLength || Infinity, end - at - 12), wireLength);
  }

  private interfaceOf(at: number, id: number): Interface {
    if (id < this.interfaces.length) return this.interfaces[id];
    throw this.corrupt(
      at,
      `the capture is corrupt: a packet is on interface ${id}, which no block describes`,
    );
  }
}

function leastLength(type: number): number {
  if (type === ENHANCED_PACKET || type === OBSOLETE_PACKET) return 32;
  if (type === SECTION_HEADER) return 28;
  if (type === INTERFACE_DESCRIPTION) return 20;
  return type === SIMPLE_PACKET ? 16 : FRAME_BYTES;
}
