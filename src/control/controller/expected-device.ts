import CRC32 from 'crc-32';
import { departureTag } from '../../wire/protocol/digest.js';
import type { Counts } from '../../wire/protocol/reports.js';
import type { UnconfirmedSlots } from './unconfirmed-slots.js';

const TAG_BUFFER_BYTES = 1 << 12;
/** For each length of a VOQ, its part of a departure's tag. */
const LENGTH_TAGS = new Uint8Array(1 << 16).map((_, length) => departureTag(0, length));

/** What a sound device holds and has counted, after the slots that it is shown. */
export class ExpectedDevice {
  /** Indexed by `input * ports + output`. */
  readonly lengths: Int32Array;
  private arrived = 0;
  private served = 0;
  private dropped = 0;
  private digest = 0;
  /** Tags not yet in the digest. */
  private readonly tags = new Uint8Array(TAG_BUFFER_BYTES);
  private tagCount = 0;
  private readonly inputOf: Uint8Array;

  constructor(
    private readonly ports: number,
    private readonly unconfirmed: UnconfirmedSlots,
  ) {
    this.lengths = new Int32Array(ports * ports);
    this.inputOf = Uint8Array.from(this.lengths, (_, voq) => voq / ports);
  }

  /** Runs so many unconfirmed slots, from the oldest or from where an earlier call ended, which it returns. */
  readonly run = (slots: number, from = this.unconfirmed.head): number => {
    const { ports, lengths, tags, inputOf } = this;
    const { entries } = this.unconfirmed;
    let at = from;
    for (let slot = 0; slot < slots; slot++) {
      if (this.tagCount + ports > tags.length) this.absorbTags();
      const { tagCount } = this;
      const departures = entries[at++];
      for (const end = at + departures; at < end; at++) {
        const voq = entries[at];
        const input = inputOf[voq];
        tags[tagCount + voq - Math.imul(input, ports)] = LENGTH_TAGS[lengths[voq]--] | input;
      }
      const admitted = entries[at++];
      for (const end = at + admitted; at < end; at++) lengths[entries[at]]++;
      const dropped = entries[at];
      at += 1 + dropped;
      this.tagCount += ports;
      this.served += departures;
      this.arrived += admitted + dropped;
      this.dropped += dropped;
    }
    return at;
  };

  counts(): Counts {
    this.absorbTags();
    const { arrived, served, dropped, digest } = this;
    return { arrived, served, dropped, digest: digest >>> 0 };
  }

  private absorbTags(): void {
    this.digest = CRC32.buf(this.tags.subarray(0, this.tagCount), this.digest);
    this.tags.fill(0, 0, this.tagCount);
    this.tagCount = 0;
  }
}
