import { Random } from '../../support/random.js';

const NOTHING = new Uint8Array(0);

/** One direction of an imperfect cable. It delays bytes, and flips, drops, repeats or inserts some. */
export class Wire {
  private readonly inFlight: { due: number; bytes: Uint8Array }[] = [];
  private readonly random: Random;
  private soundBytes: number;

  constructor(
    private readonly delay: number,
    private readonly errorRate: number,
    seed: number,
    stream: number,
  ) {
    this.random = new Random(seed, stream);
    this.soundBytes = this.drawSoundBytes();
  }

  send(bytes: Uint8Array, now: number): void {
    if (bytes.length > 0) this.inFlight.push({ due: now + this.delay, bytes: this.damage(bytes) });
  }

  receive(now: number): Uint8Array {
    let count = 0;
    while (count < this.inFlight.length && this.inFlight[count].due <= now) count++;
    return count === 0 ? NOTHING : Buffer.concat(this.inFlight.splice(0, count).map(({ bytes }) => bytes));
  }

  private damage(bytes: Uint8Array): Uint8Array {
    if (this.soundBytes >= bytes.length) {
      this.soundBytes -= bytes.length;
      return bytes;
    }
    return Uint8Array.from([...bytes].flatMap((byte) => (this.soundBytes-- > 0 ? byte : this.spoil(byte))));
  }

  private spoil(byte: number): number[] {
    const { random } = this;
    this.soundBytes = this.drawSoundBytes();
    const faults = [[byte ^ (1 << random.below(8))], [], [byte, byte], [random.below(256), byte]];
    return faults[random.below(faults.length)];
  }

  /** The geometric gap to the next fault. */
  private drawSoundBytes(): number {
    if (this.errorRate === 0) return Infinity;
    return Math.floor(Math.log1p(-this.random.fraction()) / Math.log1p(-this.errorRate));
  }
}
