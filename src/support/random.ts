/** The seeded generator xoshiro128++, by Blackman and Vigna. It needs only 32-bit integer operations. */
export class Random {
  // A typed array, because a field that outgrows V8's small integers would be boxed.
  private readonly state = new Int32Array(4);
  private readonly stock = new Int32Array(64);
  private taken = this.stock.length;

  /** Generators with the same seed and different streams are independent. */
  constructor(seed: number, stream = 0) {
    for (let word = 0; word < 4; word++) {
      this.state[word] = scramble(scramble(seed) + Math.imul(4 * stream + word + 1, 0x9e3779b9));
    }
  }

  /** Fills `words` with random bits. The state stays in registers meanwhile, so ask for many at once. */
  fill(words: Int32Array): void {
    const { state } = this;
    let a = state[0];
    let b = state[1];
    let c = state[2];
    let d = state[3];
    for (let k = 0; k < words.length; k++) {
      words[k] = (rotate((a + d) | 0, 7) + a) | 0;
      const shifted = b << 9;
      c ^= a;
      d ^= b;
      b ^= c;
      a ^= d;
      c ^= shifted;
      d = rotate(d, 11);
    }
    state[0] = a;
    state[1] = b;
    state[2] = c;
    state[3] = d;
  }

  /** Uniform in [0, 1). */
  fraction(): number {
    if (this.taken === this.stock.length) {
      this.fill(this.stock);
      this.taken = 0;
    }
    return (this.stock[this.taken++] >>> 0) * 2 ** -32;
  }

  /** Uniform among the whole numbers in [0, count). */
  below(count: number): number {
    return (this.fraction() * count) | 0;
  }
}

const rotate = (word: number, places: number): number => (word << places) | (word >>> (32 - places));

/** MurmurHash3's finalizer, so that neighbouring seeds start far apart. */
export function scramble(word: number): number {
  const first = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}
