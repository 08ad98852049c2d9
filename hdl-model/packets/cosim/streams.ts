// The far ends of the fabric's streams. streams.h has their twins.

import { type BeatLayout, readBits, setBits } from '../model/beat.js';
import type { PacketInput } from '../model/packet-input.js';
import type { PacketOutput } from '../model/packet-output.js';
import { type FrameEntry, type FrameIn, type FrameOut, type Mac, WIRE_OVERHEAD_BYTES } from './engine.js';

/** Xorshift, drawn only for a port that has a beat to move, so that quiet clocks can be skipped. */
export class Pauses {
  /** In 256ths, for each input and then each output. */
  chances: readonly number[] = [];
  private state = 1;

  draw(stream: number): boolean {
    const chance = stream < this.chances.length ? this.chances[stream] : 0;
    if (chance === 0) return false;
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return this.state >>> 24 < chance;
  }
}

export class FrameSource {
  /** The frame that is entering, or else the next. */
  frame?: FrameIn;
  private frames: FrameIn[] = [];
  private next = 0;
  private offset = 0;
  private tag = 0;
  private firstClock = 0;
  private readonly data: Uint8Array;

  constructor(
    private readonly port: number,
    readonly input: PacketInput,
    private readonly layout: BeatLayout,
    private readonly everyOutput: number,
  ) {
    this.data = new Uint8Array(input.beat.buffer, 0, layout.bytes);
  }

  get left(): number {
    return this.frames.length - this.next;
  }

  queue(frame: FrameIn): void {
    if (this.next > this.left) {
      this.frames = this.frames.slice(this.next);
      this.next = 0;
    }
    this.frames.push(frame);
    this.frame = this.frames[this.next];
  }

  hasBeat(clock: number, slots: number): boolean {
    const { frame } = this;
    return (
      frame !== undefined && (this.offset > 0 || ((frame.clock ?? 0) <= clock && (frame.slot ?? 0) <= slots))
    );
  }

  /** Follows `hasBeat`. */
  offer(clock: number): void {
    const { input, layout, offset, data } = this;
    const { bytes, destinations, tag = clock } = this.frame as FrameIn;
    const count = Math.min(bytes.length - offset, layout.bytes);
    if (offset === 0) {
      this.tag = tag >>> 0;
      this.firstClock = clock;
    }
    input.beat.fill(0);
    data.set(bytes.subarray(offset, offset + count));
    // Each beat has a tuser of its own, so that co-simulation sees which is kept.
    setBits(input.beat, layout.userAt, Math.min(layout.userBits, 32), this.tag + offset);
    for (let k = 0; k < count; k += 32) setBits(input.beat, layout.keepAt + k, Math.min(count - k, 32), -1);
    if (offset + count === bytes.length) setBits(input.beat, layout.lastAt, 1, 1);
    // Only the first beat's destinations may matter.
    input.destinations = (offset === 0 ? destinations : ~destinations) & this.everyOutput;
    input.valid = true;
  }

  /** Returns the frame's entry if the beat ended it. */
  moved(clock: number): FrameEntry | undefined {
    this.input.valid = false;
    this.offset += this.layout.bytes;
    if (!this.layout.isLast(this.input.beat)) return undefined;
    this.offset = 0;
    this.frame = this.frames[++this.next];
    return { port: this.port, tag: this.tag, firstClock: this.firstClock, clock };
  }

  reset(): void {
    this.input.valid = false;
    this.frame = undefined;
    this.frames = [];
    this.next = this.offset = 0;
  }
}

export class FrameSink {
  private readonly data: Uint8Array;
  private readonly bytes: Uint8Array;
  private length = 0;
  private tag = 0;
  private firstClock = 0;
  /** The clock by which the MAC will have sent all that it has taken. */
  private busyUntil = 0;

  constructor(
    private readonly port: number,
    readonly output: PacketOutput,
    private readonly layout: BeatLayout,
    maxFrameBytes: number,
  ) {
    this.data = new Uint8Array(output.rings.shown.buffer, 0, layout.bytes);
    this.bytes = new Uint8Array(maxFrameBytes + layout.bytes);
  }

  hasRoom(clock: number, mac?: Mac): boolean {
    return !mac || (this.busyUntil - clock) * mac.bytesAClock <= mac.fifoBytes - this.layout.bytes;
  }

  /** Takes the beat on show, and returns the frame if that ends it. */
  take(clock: number, mac?: Mac): FrameOut | undefined {
    const { layout, output, port } = this;
    const beat = output.rings.shown;
    if (this.length === 0) {
      this.tag = readBits(beat, layout.userAt, Math.min(layout.userBits, 32)) >>> 0;
      this.firstClock = clock;
    }
    this.bytes.set(this.data, this.length);
    this.length += layout.length(beat);
    if (mac) {
      const onWire = layout.length(beat) + (layout.isLast(beat) ? WIRE_OVERHEAD_BYTES : 0);
      this.busyUntil = Math.max(this.busyUntil, clock) + onWire / mac.bytesAClock;
    }
    if (!layout.isLast(beat)) return undefined;
    const bytes = this.bytes.slice(0, this.length);
    this.reset();
    return { port, input: output.sender.source, bytes, tag: this.tag, firstClock: this.firstClock, clock };
  }

  reset(): void {
    this.length = 0;
  }
}
