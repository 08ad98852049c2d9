import type { FabricParameters } from '../parameters.js';

/** Where the parts of a beat lie in the Verilog's vector {user, last, keep, data}, held in lanes of 32 bits. */
export class BeatLayout {
  readonly bytes: number;
  readonly userAt: number;
  readonly userBits: number;
  readonly keepAt: number;
  readonly lastAt: number;
  readonly lanes: number;
  /** 32, unless the whole beat is narrower. */
  readonly laneBits: number;

  constructor({ width, userBits }: FabricParameters) {
    this.bytes = width / 8;
    this.keepAt = width;
    this.lastAt = width + this.bytes;
    this.userAt = this.lastAt + 1;
    this.userBits = userBits;
    this.lanes = Math.ceil((this.userAt + userBits) / 32);
    this.laneBits = Math.min(this.userAt + userBits, 32);
  }

  isLast(beat: Int32Array): boolean {
    return ((beat[this.lastAt >> 5] >>> this.lastAt) & 1) === 1;
  }

  /** The bytes up to the last that is kept. */
  length(beat: Int32Array): number {
    for (let from = (this.bytes - 1) & ~31; from >= 0; from -= 32) {
      const keep = readBits(beat, this.keepAt + from, Math.min(this.bytes - from, 32));
      if (keep !== 0) return from + 32 - Math.clz32(keep);
    }
    return 0;
  }
}

/** 1 to 32 bits. */
export function readBits(lanes: Int32Array, at: number, count: number): number {
  const lane = at >> 5;
  const shift = at & 31;
  const above = shift + count > 32 ? lanes[lane + 1] << (32 - shift) : 0;
  return ((lanes[lane] >>> shift) | above) & (-1 >>> (32 - count));
}

/** Sets those of 1 to 32 bits that are set in `value`. */
export function setBits(lanes: Int32Array, at: number, count: number, value: number): void {
  const lane = at >> 5;
  const shift = at & 31;
  const bits = value & (-1 >>> (32 - count));
  lanes[lane] |= bits << shift;
  if (shift + count > 32) lanes[lane + 1] |= bits >>> (32 - shift);
}

/** Quicker than `set` for so few lanes. */
export function copyBeat(from: Int32Array, to: Int32Array): void {
  for (let lane = 0; lane < from.length; lane++) to[lane] = from[lane];
}
