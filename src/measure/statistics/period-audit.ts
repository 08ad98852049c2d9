import { lineSums } from '../../scheduling/matching/line-sums.js';
import type { BacklogNotice } from '../../scheduling/policies/stz.js';
import type { PhaseLengths } from '../../scheduling/policies/stz-lengths.js';
import type { SlotObserver, SlotRecord } from '../../switch/cells.js';
import type { BacklogFigures, PeriodCounts } from './figures.js';

/**
 * Counts the periods of `stz` in which the proof's bad events happened:
 *
 * - W: for some t in [d, b), a VOQ got at most (t - d)/n + 1 cells in the batch's first t slots.
 * - H: the batch brought some port more than s cells.
 *
 * A period is counted once its normal clearing has ended. W holds of a batch with no cells.
 */
export class PeriodAudit implements SlotObserver {
  readonly backlog: BacklogFigures = { joined: 0, max: 0 };

  private slots = 0;
  private readonly tally = { withoutW: 0, withH: 0, withLeftover: 0, withBacklog: 0 };
  /** The arriving batch so far, by VOQ. */
  private readonly batch: Int32Array;
  private batchStart = 0;
  private sawW = false;
  /** The next t at which W could happen, or b. */
  private nextLook: number;
  /** What is known already but counts only from a later slot, since the run may end before it. */
  private readonly verdicts: { slot: number; w: boolean; h: boolean }[] = [];
  private readonly notices: BacklogNotice[] = [];

  constructor(
    private readonly ports: number,
    private readonly lengths: PhaseLengths,
    private readonly lag: number,
  ) {
    this.batch = new Int32Array(ports * ports);
    this.nextLook = lengths.d;
  }

  get periods(): PeriodCounts {
    const { b, d, s } = this.lengths;
    const { withoutW, ...others } = this.tally;
    const count = Math.max(0, Math.ceil((this.slots - d - s) / b));
    return { count, withW: count - withoutW, ...others };
  }

  /** The policy may run ahead of the slots that are observed. */
  readonly onBacklog = (notice: BacklogNotice): void => {
    this.notices.push(notice);
  };

  readonly onSlot = ({ slot, admitted: { voqs, count } }: SlotRecord): void => {
    const { batch } = this;
    // A cell belongs to the batch of the slot in which the policy hears of it.
    this.lookBefore(slot + this.lag);
    for (let k = 0; k < count; k++) batch[voqs[k]]++;
    this.countThrough(slot);
  };

  onIdle(first: number, count: number): void {
    this.lookBefore(first + count - 1 + this.lag);
    this.countThrough(first + count - 1);
  }

  private lookBefore(slot: number): void {
    while (slot - this.batchStart >= this.nextLook) {
      if (this.nextLook < this.lengths.b) this.lookForW();
      else this.closeBatch(slot);
    }
  }

  /** Counts never fall, so the emptiest VOQ tells how long it is safe to look away. */
  private lookForW(): void {
    const { b, d } = this.lengths;
    const fewest = this.batch.reduce((least, cells) => Math.min(least, cells));
    const caughtUpAt = d + (fewest - 1) * this.ports;
    this.sawW = caughtUpAt <= this.nextLook;
    this.nextLook = this.sawW ? b : Math.min(b, caughtUpAt);
  }

  private closeBatch(now: number): void {
    const { b, d, s } = this.lengths;
    const { largest } = lineSums(this.batch, this.ports);
    this.verdicts.push({ slot: this.batchStart + d + s, w: this.sawW, h: largest > s });
    this.batch.fill(0);
    // This jumps over the empty batches of an idle stretch.
    this.batchStart = now - (now % b);
    this.nextLook = d;
  }

  private countThrough(slot: number): void {
    const { tally, verdicts, notices } = this;
    this.slots = slot + 1;
    while (verdicts.length > 0 && verdicts[0].slot <= slot) {
      const [{ w, h }] = verdicts.splice(0, 1);
      if (!w) tally.withoutW++;
      if (h) tally.withH++;
    }
    while (notices.length > 0 && notices[0].slot <= slot) {
      const [{ leftover, backlog }] = notices.splice(0, 1);
      tally.withBacklog++;
      if (leftover > 0) tally.withLeftover++;
      this.backlog.joined += leftover;
      this.backlog.max = Math.max(this.backlog.max, backlog);
    }
  }
}
