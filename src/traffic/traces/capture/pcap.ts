import { CaptureReader } from './capture-reader.js';

const FILE_HEADER_BYTES = 24;

/** By magic number. The last is Alexey Kuznetzov's variant, whose records carry eight more bytes. */
const VARIANTS = new Map([
  [0xa1b2c3d4, { ticksPerSecond: 1e6, recordHeaderBytes: 16 }],
  [0xa1b23c4d, { ticksPerSecond: 1e9, recordHeaderBytes: 16 }],
  [0xa1b2cd34, { ticksPerSecond: 1e6, recordHeaderBytes: 24 }],
]);

export function isPcap(head: Buffer): boolean {
  return head.length >= 4 && (VARIANTS.has(head.readUint32LE()) || VARIANTS.has(head.readUint32BE()));
}

/** Classic pcap, after draft-ietf-opsawg-pcap. */
export class PcapReader extends CaptureReader {
  private ticksPerSecond = 0;
  private recordHeaderBytes = 0;
  private linkType = 0;

  protected readUnit(at: number, available: number): number {
    if (this.recordHeaderBytes === 0) return available < FILE_HEADER_BYTES ? 0 : this.readFileHeader();
    if (available < this.recordHeaderBytes) return 0;
    const captured = this.packetLength(at + 8);
    const wireLength = this.packetLength(at + 12);
    if (available < this.recordHeaderBytes + captured) return 0;
    this.stamp(this.u32(at), this.u32(at + 4) / this.ticksPerSecond);
    this.packet(this.linkType, at + this.recordHeaderBytes, captured, wireLength);
    return this.recordHeaderBytes + captured;
  }

  private readFileHeader(): number {
    this.littleEndian = VARIANTS.has(this.view.getUint32(0, true));
    Object.assign(this, VARIANTS.get(this.u32(0)));
    if (this.u16(4) !== 2) throw this.corrupt(4, `pcap version ${this.u16(4)} is unknown; only 2 is read`);
    // The upper half tells of frame check sequences.
    this.linkType = this.u32(20) & 0xffff;
    return FILE_HEADER_BYTES;
  }
}
