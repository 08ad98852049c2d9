import type { SlotObserver } from '../../switch/cells.js';
import { OPEN } from '../../switch/schedule.js';
import { writeStep } from '../../switch/span.js';
import type { Status } from '../../wire/protocol/reports.js';
import type { Word } from '../../wire/protocol/words.js';
import { explainDigest, type Visit } from './digest-search.js';
import { ExpectedDevice } from './expected-device.js';
import { IdleGaps } from './idle-gaps.js';
import { compareCounts, type Dispute, findMismatch, type Mismatch } from './mismatch.js';
import type { Readback } from './readback.js';
import { UnconfirmedSlots } from './unconfirmed-slots.js';

/** Checks each status against the plan. Only slots that the device confirms go on to the statistics. */
export class StatusChecker {
  readonly unconfirmed: UnconfirmedSlots;
  readonly gaps: IdleGaps;
  /** The VOQs after the slots that are confirmed, indexed by `input * ports + output`. */
  readonly confirmedLengths: Int32Array;
  dispute?: Dispute;

  private readonly expected: ExpectedDevice;
  private readonly unchecked: Status[] = [];
  /** The words that have unconfirmed slots. */
  private readonly words: { firstSlot: number; word: Word }[] = [];
  private slotsInWords = 0;

  /** `slotsAhead` is how many slots are expected to wait at once. */
  constructor(
    private readonly ports: number,
    statistics: SlotObserver,
    slotsAhead = 0,
  ) {
    this.unconfirmed = new UnconfirmedSlots(ports, slotsAhead);
    this.gaps = new IdleGaps(statistics);
    this.expected = new ExpectedDevice(ports, this.unconfirmed);
    this.confirmedLengths = new Int32Array(ports * ports);
  }

  get confirmed(): number {
    return this.unconfirmed.firstSlot;
  }

  noteWord(word: Word): void {
    this.words.push({ firstSlot: this.slotsInWords, word });
    this.slotsInWords += word.slots;
  }

  noteStatus(status: Status): void {
    if (!this.dispute) this.unchecked.push(status);
  }

  /** Checks the statuses that the plan has caught up with, at `settled` slots. */
  check(settled: number): void {
    const { unchecked } = this;
    while (!this.dispute && unchecked.length > 0 && unchecked[0].slot <= settled) {
      this.checkStatus(unchecked.shift() as Status);
    }
  }

  /** The last word on a run, given the queues read back from the device after it stopped at `slot`. */
  audit(name: string, slot: number, readback?: Readback): Mismatch | undefined {
    const wrong = readback?.compare(this.lengthsAt(slot)) ?? [];
    return findMismatch(`${name} disagrees with the host`, this.dispute, slot, wrong);
  }

  private checkStatus(status: Status): void {
    const { ports, expected, confirmed: fromSlot } = this;
    const { slot } = status;
    expected.run(slot - fromSlot);
    const counts = expected.counts();
    const cause = compareCounts(status, counts);
    if (cause) {
      const difference = status.digest ^ counts.digest;
      const stretch = { ports, slots: slot - fromSlot, difference, visits: () => this.visitsUntil(slot) };
      this.dispute = { cause, fromSlot, toSlot: slot, explain: () => explainDigest(stretch) };
    } else {
      this.confirm(slot);
    }
  }

  private confirm(slot: number): void {
    const { unconfirmed, gaps, words } = this;
    unconfirmed.release(slot, gaps);
    gaps.restoreBefore(slot);
    this.confirmedLengths.set(this.expected.lengths);
    while (words.length > 1 && words[1].firstSlot <= slot) words.shift();
  }

  /** The queues after `end` slots. `before` sees them as each unconfirmed slot begins. */
  private lengthsAt(end: number, before?: (slot: number, lengths: Int32Array) => void): Int32Array {
    const expected = new ExpectedDevice(this.ports, this.unconfirmed);
    expected.lengths.set(this.confirmedLengths);
    for (let slot = this.confirmed, at = this.unconfirmed.head; slot < end; slot++) {
      before?.(slot, expected.lengths);
      at = expected.run(1, at);
    }
    return expected.lengths;
  }

  private visitsUntil(end: number): Visit[] {
    const { ports, words, confirmed } = this;
    const visits: Visit[] = [];
    const schedule = new Int32Array(ports);
    let current = 0;
    this.lengthsAt(end, (slot, lengths) => {
      while (words[current + 1]?.firstSlot <= slot) current++;
      writeStep(words[current].word, slot - words[current].firstSlot, schedule);
      for (const [output, input] of schedule.entries()) {
        const voq = input * ports + output;
        if (input !== OPEN)
          visits.push({ position: (slot - confirmed) * ports + output, voq, length: lengths[voq] });
      }
    });
    return visits;
  }
}
