import { Random } from '../../support/random.js';
import type { Loop } from './loop.js';
import type { WordLog } from './word-log.js';

const MOST_RATE = 1e9;
/** A search ends when a rate that holds and one that does not are this close. */
const PRECISION = 1.002;

/** The words from index `from` up to `to`. */
export interface Stretch {
  from: number;
  to: number;
}

/**
 * When each word of a run reaches the device, at the latest. A word leaves once the wire is free, the FIFO has room
 * and the report that it is planned from has come. One pass over the words answers for a rate.
 */
export class WordFlow {
  /** For each word, how long it holds the wire. */
  private readonly wireMs: Float32Array;
  private readonly whole: Stretch;

  constructor(
    readonly words: WordLog,
    readonly loop: Loop,
    errorRate = 0,
  ) {
    this.whole = { from: 0, to: words.count };
    this.wireMs = Float32Array.from(words.bytes.subarray(0, words.count), (bytes) => bytes * loop.byteMs);
    if (errorRate > 0) this.addFaults(errorRate);
  }

  get meanWordMs(): number {
    return this.busyMs(this.whole) / Math.max(this.words.count, 1);
  }

  /** The least time by which a word is early, and so the longest that the host may stall. Negative if one is late. */
  coverMs(slotRate: number, { from, to } = this.whole, plannedStallMs = 0): number {
    const { fifoWords, creditMs, period, reportMs } = this.loop;
    const { wireMs } = this;
    const { starts } = this.words;
    const slotMs = 1000 / slotRate;
    const lag = this.loop.lag(slotRate, plannedStallMs);
    let least = lag * slotMs - reportMs;
    // The words that need neither credit nor report are in the FIFO before the run starts.
    let arrival = -Infinity;
    for (let word = from; word < to; word++) {
      const reported = Math.floor(starts[word] / period) * period - lag;
      if (reported > 0) arrival = Math.max(arrival, reported * slotMs + reportMs);
      if (word >= fifoWords) arrival = Math.max(arrival, starts[word - fifoWords + 1] * slotMs + creditMs);
      arrival += wireMs[word];
      least = Math.min(least, starts[word] * slotMs - arrival);
    }
    return least;
  }

  /** The highest rate that leaves `coverMs` to spare, and that both wires could keep up for ever. 0 if none does. */
  highestRate(coverMs = 0, stretch = this.whole): number {
    const { starts } = this.words;
    const { period, reportWireMs } = this.loop;
    const slotsPerMs = (starts[stretch.to] - starts[stretch.from]) / this.busyMs(stretch) || Infinity;
    let fails = Math.min(1000 * slotsPerMs, (1000 * period) / reportWireMs, MOST_RATE);
    let holds = fails;
    while (this.coverMs(holds, stretch, coverMs) < coverMs) {
      if (holds < 1) return 0;
      [holds, fails] = [holds / 2, holds];
    }
    while (fails > holds * PRECISION) {
      const middle = (holds + fails) / 2;
      if (this.coverMs(middle, stretch, coverMs) >= coverMs) holds = middle;
      else fails = middle;
    }
    return holds;
  }

  private busyMs({ from, to }: Stretch): number {
    return this.wireMs.subarray(from, to).reduce((sum, ms) => sum + ms, 0);
  }

  /** A fault in a word or a report holds the words up until a status shows it. One in the resent line takes a poll. */
  private addFaults(errorRate: number): void {
    const { words, wireMs } = this;
    const { period, reportBytes, faultMs, pollMs } = this.loop;
    const random = new Random(1);
    const bytesToFault = (): number => -Math.log1p(-random.fraction()) / errorRate;
    let soundBytes = bytesToFault();
    for (let word = 0; word < words.count; word++) {
      const periods = Math.floor(words.starts[word + 1] / period) - Math.floor(words.starts[word] / period);
      soundBytes -= words.bytes[word] + periods * reportBytes;
      for (; soundBytes < 0; soundBytes += bytesToFault()) {
        wireMs[word] += faultMs;
        if (bytesToFault() < words.bytes[word]) wireMs[word] += pollMs;
      }
    }
  }
}
