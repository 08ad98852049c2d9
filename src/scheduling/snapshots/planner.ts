import { InputError } from '../../support/errors.js';
import { formatNumber } from '../../support/format.js';
import type { DarkMeter } from '../../switch/dark-meter.js';
import { PeriodLayout, type PeriodSetup } from '../../switch/period-layout.js';
import type { AnyPeriodPolicy, Measurement } from '../../switch/period-policy.js';
import { addVisits, openSpan, type Span, sliceSpan } from '../../switch/span.js';

/** VOQs times snapshots that may wait for their periods. */
const MOST_PENDING = 2 ** 26;

export interface PlannerSetup extends PeriodSetup {
  policy: AnyPeriodPolicy;
  /** The slots from a snapshot to the period that is planned from it. */
  lag: number;
  darkMeter?: DarkMeter;
}

/** What a device with tables adds to a snapshot. */
export interface Arrivals {
  /** For each VOQ, the cells that came since the snapshot before. */
  arrivals: ArrayLike<number>;
  /** The slots in which they came. */
  slots: number;
}

/** A span that may end in a snapshot. */
export interface PlannedSpan extends Span {
  marked: boolean;
}

/**
 * Snapshots in, spans out. It never sees a cell, and its work is by the period and not by the slot. `simulate` and
 * a device are both driven by it, so they serve the same cells.
 */
export class SnapshotPlanner {
  /** The first slot that has no span yet. */
  slot = 0;
  readonly period: number;
  private readonly ports: number;
  private readonly lag: number;
  private readonly layout: PeriodLayout;
  private readonly darkMeter?: DarkMeter;
  private lastDark = -Infinity;
  private spans?: Iterator<Span, void>;
  /** What is left of the layout's present span. */
  private rest?: Span;
  private periodEnd = 0;
  private nextMark: number;
  /** For each VOQ, the slots so far in which its crosspoint is closed. */
  private readonly visits: Float64Array;
  /** For each snapshot whose period is still to come, the visits before it; and its lengths, once they are here. */
  private readonly visitsAtMarks: Float64Array[] = [];
  private readonly snapshots: { lengths: Int32Array; measured?: Measurement }[] = [];

  constructor({ policy, lag, darkMeter, ...setup }: PlannerSetup) {
    this.layout = new PeriodLayout(policy, setup);
    this.period = this.layout.period;
    this.ports = setup.ports;
    this.lag = lag;
    this.darkMeter = darkMeter;
    this.nextMark = this.period - (lag % this.period);
    this.visits = new Float64Array(setup.ports ** 2);
    const most = Math.floor(MOST_PENDING / this.visits.length);
    if (lag > most * this.period) {
      throw new InputError(
        `--lag ${lag} spans more than ${formatNumber(most)} periods, the limit at ${setup.ports} ports; raise --period`,
      );
    }
  }

  /** The next span, cut short at `end`. Undefined while the snapshot for its period has not come. */
  next(end = Infinity): PlannedSpan | undefined {
    if (this.slot === this.periodEnd && !this.beginPeriod()) return undefined;
    const whole = this.rest ?? this.takeSpan();
    const slots = Math.min(whole.slots, Math.min(end, this.nextMark) - this.slot);
    this.rest = slots < whole.slots ? sliceSpan(whole, slots, whole.slots - slots) : undefined;
    this.slot += slots;

    const { inputs, rotates, table } = whole.dark ? openSpan(this.ports, slots) : whole;
    const span = { inputs, slots, rotates, table, dark: whole.dark, marked: this.slot === this.nextMark };
    addVisits(this.visits, span);
    if (span.marked) {
      this.visitsAtMarks.push(this.visits.slice());
      this.nextMark += this.period;
    }
    return span;
  }

  /** Takes the VOQ lengths at the end of each marked span, in order. */
  onSnapshot(given: Int32Array, counted?: Arrivals): void {
    const { ports, lag } = this;
    const lengths = given.slice();
    const byPorts = (cells: ArrayLike<number>) => (input: number, output: number) =>
      cells[input * ports + output];
    const measured = counted && {
      slots: counted.slots,
      arrivals: byPorts(Float64Array.from(counted.arrivals)),
      length: byPorts(lengths),
      lag,
    };
    this.snapshots.push({ lengths, measured });
  }

  /**
   * Leaves out periods from a stretch in which the switch is empty, and returns their slots. Enough periods are still
   * planned on both sides that the later spans are what they would have been.
   */
  skipIdle(first: number, end: number): number {
    const margin = this.lag + 2 * this.period;
    if (this.slot < first + margin || end < this.slot + margin) return 0;
    // A rotor reconfigures an empty switch too, and each time counts.
    if (this.lastDark >= this.slot - this.period) return 0;
    const slots = Math.floor((end - margin - this.slot) / this.period) * this.period;
    this.slot += slots;
    this.periodEnd += slots;
    this.nextMark += slots;
    return slots;
  }

  private takeSpan(): Span {
    const span = this.spans?.next().value as Span;
    if (span.dark) {
      this.lastDark = this.slot;
      this.darkMeter?.plan(this.slot);
    }
    return span;
  }

  private beginPeriod(): boolean {
    const { visits } = this;
    // Before the run began, the switch was empty.
    const snapshot =
      this.slot <= this.lag ? { lengths: new Int32Array(visits.length) } : this.snapshots.shift();
    if (!snapshot) return false;
    const before = this.slot <= this.lag ? visits : (this.visitsAtMarks.shift() as Float64Array);
    const demand = snapshot.lengths.map((cells, voq) => Math.max(cells - visits[voq] + before[voq], 0));
    this.spans = this.layout.lay(demand, this.slot, snapshot.measured);
    this.periodEnd += this.period;
    return true;
  }
}
