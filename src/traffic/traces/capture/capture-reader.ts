import { InputError } from '../../../support/errors.js';
import { counted, formatNumber } from '../../../support/format.js';
import type { Source } from '../input/source.js';
import type { Settings } from '../options.js';
import type { Recording } from '../recording.js';
import { PacketRecorder } from './packet-recorder.js';

/** The start of the year 2100. */
const LATEST_SECONDS = 4_102_444_800;

/** What pcap and pcapng share: a stream cut into length-prefixed units, and the packets in them. */
export abstract class CaptureReader {
  /** A window on the stream. It is reused, so memory does not grow with the file. */
  protected bytes = new Uint8Array(1 << 20);
  protected view = new DataView(this.bytes.buffer);
  protected littleEndian = true;
  /** The file offset of `bytes[0]`. */
  private offset = 0;
  private filled = 0;

  private readonly packets: PacketRecorder;
  /** Times count from the first packet's second, so that a double keeps their nanoseconds. */
  private originSeconds: number | undefined;
  private time = 0;
  private untimed = 0;
  private absurd = 0;
  private firstAbsurd = '';

  constructor(
    private readonly source: Source,
    private readonly recording: Recording,
    protected readonly settings: Settings,
  ) {
    this.packets = new PacketRecorder(recording, settings);
  }

  /** Reads the header, record or block at `at` and returns its length, or 0 if it is not whole in `available`. */
  protected abstract readUnit(at: number, available: number): number;

  async read(): Promise<void> {
    for await (const chunk of this.source.chunks) {
      this.append(chunk);
      let at = 0;
      for (let length = 1; length > 0; at += length) length = this.readUnit(at, this.filled - at);
      if (at > 0) this.bytes.copyWithin(0, at, this.filled);
      this.filled -= at;
      this.offset += at;
    }
    if (this.offset === 0) throw this.corrupt(0, 'the capture ends inside its file header');
    for (const note of this.notes()) this.settings.warn(`${this.source.name}: ${note}`);
  }

  protected u16(at: number): number {
    return this.view.getUint16(at, this.littleEndian);
  }

  protected u32(at: number): number {
    return this.view.getUint32(at, this.littleEndian);
  }

  protected corrupt(at: number, cause: string): InputError {
    return new InputError(`${this.source.name}, byte ${formatNumber(this.offset + at)}: ${cause}`);
  }

  /** The packet length that is stored at `at`. */
  protected packetLength(at: number): number {
    const length = this.u32(at);
    const limit = this.settings.maxPacketBytes;
    if (length <= limit) return length;
    const cause = `a packet claims ${formatNumber(length)} bytes, and the limit is ${formatNumber(limit)}`;
    throw this.corrupt(at, `${cause}; the capture is corrupt, or else raise --max-packet-bytes`);
  }

  /** Sets the time of the next packet. One whose stamp is absurd keeps the time of the packet before. */
  protected stamp(seconds: number, fraction: number): void {
    if (seconds >= 0 && seconds < LATEST_SECONDS) {
      if (this.originSeconds === undefined) {
        this.originSeconds = seconds + (this.untimed + this.absurd > 0 ? fraction : 0);
      }
      this.time = seconds - this.originSeconds + fraction;
    } else if (this.absurd++ === 0) {
      this.firstAbsurd = `packet ${formatNumber(this.recording.records + 1)}, at ${formatNumber(seconds)} s`;
    }
  }

  protected stampMissing(): void {
    this.untimed++;
  }

  protected packet(linkType: number, start: number, captured: number, wireLength: number): void {
    this.packets.add(this.time, linkType, this.bytes, start, captured, wireLength);
  }

  private append(chunk: Uint8Array): void {
    if (this.filled + chunk.length > this.bytes.length) {
      const larger = new Uint8Array(2 * (this.filled + chunk.length));
      larger.set(this.bytes);
      this.bytes = larger;
      this.view = new DataView(larger.buffer);
    }
    this.bytes.set(chunk, this.filled);
    this.filled += chunk.length;
  }

  private *notes(): Generator<string> {
    const moved = 'each takes the time of the packet before it';
    if (this.filled > 0 || this.source.cutOff) {
      const whole = counted(this.recording.records, 'whole packet');
      yield `the capture is cut off at byte ${formatNumber(this.offset + this.filled)}, after ${whole}`;
    }
    if (this.untimed > 0) yield `no timestamp on ${counted(this.untimed, 'packet')}; ${moved}`;
    if (this.absurd > 0) {
      yield `absurd timestamps on ${counted(this.absurd, 'packet')} (first on ${this.firstAbsurd}); ${moved}`;
    }
    yield* this.packets.notes();
  }
}
