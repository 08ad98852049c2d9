import type { Spread } from './figures.js';

/** A value's bucket is the top of its 32-bit float: the exponent, and this many bits of the fraction. */
const FRACTION_BITS = 10;
const BUCKET_OF_ONE = 127 << FRACTION_BITS;
const FIRST_BUCKETS = 8 << FRACTION_BITS;
const BATCH = 512;

const floats = new Float32Array(BATCH);
const floatBits = new Int32Array(floats.buffer);

/**
 * The spread of values from 1 up, in memory that does not grow with their count. A quantile is the largest
 * value seen in its bucket, so it is exact for whole numbers to 2,048, and otherwise at most 0.1% high.
 */
export class Distribution {
  count = 0;
  private sum = 0;
  /** For each bucket, its count and then its largest value. */
  private buckets = new Float64Array(2 * FIRST_BUCKETS);
  /** The latest values. Their buckets are far apart, and one tight loop fetches many at once. */
  private readonly pending = new Float64Array(BATCH);
  private pendingCount = 0;

  add(value: number): void {
    this.count++;
    this.pending[this.pendingCount++] = value;
    if (this.pendingCount === BATCH) this.settle();
  }

  merge(other: Distribution): void {
    other.settle();
    const { buckets, count, sum } = other;
    for (let at = 0; at < buckets.length; at += 2) {
      if (buckets[at] > 0) this.addTo(at, buckets[at], buckets[at + 1]);
    }
    this.count += count;
    this.sum += sum;
  }

  /** In units of `scale` times the values' own. */
  spread(scale = 1): Spread {
    if (this.count === 0) return { mean: null, median: null, p99: null, max: null };
    this.settle();
    const [median, p99, max] = [50, 99, 100].map((percent) => scale * this.percentile(percent));
    return { mean: (scale * this.sum) / this.count, median, p99, max };
  }

  private settle(): void {
    const { pending, pendingCount } = this;
    let { sum } = this;
    floats.set(pending);
    for (let k = 0; k < pendingCount; k++) {
      this.addTo(2 * ((floatBits[k] >> (23 - FRACTION_BITS)) - BUCKET_OF_ONE), 1, pending[k]);
      sum += pending[k];
    }
    this.sum = sum;
    this.pendingCount = 0;
  }

  private percentile(percent: number): number {
    const { buckets } = this;
    let at = 0;
    for (let left = Math.ceil((this.count * percent) / 100); left > buckets[at]; at += 2) left -= buckets[at];
    return buckets[at + 1];
  }

  private addTo(at: number, count: number, largest: number): void {
    if (at >= this.buckets.length) {
      const larger = new Float64Array(2 * at);
      larger.set(this.buckets);
      this.buckets = larger;
    }
    this.buckets[at] += count;
    if (largest > this.buckets[at + 1]) this.buckets[at + 1] = largest;
  }
}
