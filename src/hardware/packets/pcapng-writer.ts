import { OutputFile, type OutputFiles } from '../../support/output-file.js';
import { VERSION } from '../../support/package.js';
import type { Departure } from './journeys.js';

const [SECTION, INTERFACE, PACKET] = [0x0a0d0d0a, 1, 6];
const [END_OF_OPTIONS, NAME, APPLICATION, TIME_RESOLUTION] = [0, 2, 4, 9];
const BYTE_ORDER = 0x1a2b3c4d;
const VERSION_1_0 = 1;
const UNKNOWN = 0xffffffff;
const NO_SNAP_LENGTH = 0;
const NANOSECONDS = Uint8Array.of(9);

export interface CaptureSetup {
  ports: number;
  clockHz: number;
  /** That of the first frame to enter. */
  linkType: number;
}

/**
 * Writes the frames that leave a device. Interface k is output k, and time counts from power-up.
 * An interface has one link type, so each further type gets a further set of interfaces.
 */
export class PcapngWriter {
  private readonly file: OutputFile;
  private readonly ports: number;
  private readonly clockHz: bigint;
  private readonly linkTypes: number[] = [];

  constructor(path: string, { ports, clockHz, linkType }: CaptureSetup, files?: OutputFiles) {
    this.file = new OutputFile(path, files);
    this.ports = ports;
    this.clockHz = BigInt(clockHz);
    const application = option(APPLICATION, Buffer.from(`xbarctl ${VERSION}`));
    this.block(SECTION, words(BYTE_ORDER, VERSION_1_0, UNKNOWN, UNKNOWN), application, words(END_OF_OPTIONS));
    this.describeInterfaces(linkType);
  }

  /** Unbuffered, so that Wireshark can follow the file while it grows. */
  readonly add = ({ port, clock, bytes, linkType }: Departure): void => {
    if (!this.linkTypes.includes(linkType)) this.describeInterfaces(linkType);
    const id = this.linkTypes.indexOf(linkType) * this.ports + port;
    const time = (BigInt(clock) * 1_000_000_000n) / this.clockHz;
    const [high, low] = [time >> 32n, BigInt.asUintN(32, time)].map(Number);
    this.block(PACKET, words(id, high, low, bytes.length, bytes.length), padded(bytes));
  };

  close(): void {
    this.file.close();
  }

  private describeInterfaces(linkType: number): void {
    this.linkTypes.push(linkType);
    for (let output = 0; output < this.ports; output++) {
      const options = [option(NAME, Buffer.from(`output${output}`)), option(TIME_RESOLUTION, NANOSECONDS)];
      this.block(INTERFACE, words(linkType, NO_SNAP_LENGTH), ...options, words(END_OF_OPTIONS));
    }
  }

  private block(type: number, ...body: Uint8Array[]): void {
    const length = body.reduce((sum, part) => sum + part.length, 12);
    this.file.write(Buffer.concat([words(type, length), ...body, words(length)]));
  }
}

function words(...values: number[]): Buffer {
  const bytes = Buffer.allocUnsafe(4 * values.length);
  for (const [k, value] of values.entries()) bytes.writeUInt32LE(value, 4 * k);
  return bytes;
}

function option(code: number, value: Uint8Array): Buffer {
  return Buffer.concat([words(code | (value.length << 16)), padded(value)]);
}

function padded(bytes: Uint8Array): Buffer {
  return Buffer.concat([bytes], (bytes.length + 3) & ~3);
}
