import type { Timetable } from '../../switch/policy.js';
import { plannedSlot } from '../../wire/protocol/planned-slot.js';
import type { Status } from '../../wire/protocol/reports.js';
import type { Connection } from './connection.js';

const MOST_PLACES = 100;
const MOST_POINTS = 512;
/** Stands for the one phase of a policy that has none. */
const WHOLE_RUN: Timetable = { phaseAt: () => 'all', phaseEnd: () => Infinity };

/** The underruns between two statuses, placed at the first of them. */
export interface UnderrunPlace {
  slot: number;
  phase: string;
  count: number;
}

export interface PhaseTiming {
  phase: string;
  underruns: number;
  /** The device always held at least this many slots of schedule. Null if the run's last word was in by then. */
  leastSlack: number | null;
}

/** Samples taken along a run: the words in the schedule FIFO, and the busy share of the wire. */
export interface DeviceSeries {
  slot: number[];
  fifoLevel: number[];
  linkUse: number[];
}

/** Reads the timing of a run from its statuses: underruns, slack, and the FIFO and the wire over time. */
export class Telemetry {
  underruns = 0;
  /** Slots in which the device played a table on, because the next was late. */
  coastedSlots = 0;
  /** The first `MOST_PLACES`. */
  readonly places: UnderrunPlace[] = [];
  private readonly byPhase = new Map<string, PhaseTiming>();
  private readonly points: { slot: number; leastLevel: number; time: number; bytes: number }[] = [];
  private stride = 1;
  private statuses = 0;
  private leastLevel = Infinity;
  /** In the words that were sent. */
  private slot = 0;
  private slotsAccepted = 0;

  constructor(
    private readonly connection: Connection,
    private readonly realTime: boolean,
    private readonly timetable: Timetable = WHOLE_RUN,
  ) {
    this.addPoint(0);
  }

  get phases(): PhaseTiming[] {
    return [...this.byPhase.values()];
  }

  /** The share of time that the wire to the device was busy. */
  get utilization(): number {
    return this.linkUse(this.points[0], this.point(this.slot));
  }

  get series(): DeviceSeries {
    const later = this.points.slice(1);
    return {
      slot: later.map(({ slot }) => slot),
      fifoLevel: later.map(({ leastLevel }) => leastLevel),
      linkUse: later.map((point, k) => this.linkUse(this.points[k], point)),
    };
  }

  /** `allAccepted` says that the device holds the last word, after which its FIFO may run down. */
  onStatus(status: Status, allAccepted: boolean): void {
    if (this.realTime) {
      this.noteSlack(plannedSlot(status));
      this.noteUnderruns(status);
    }
    this.slot = plannedSlot(status);
    this.coastedSlots = status.coasted ?? 0;
    this.slotsAccepted = allAccepted ? Infinity : this.connection.window.slotsAccepted;
    if (!status.running) return;
    this.leastLevel = Math.min(this.leastLevel, status.fifoLevel);
    if (++this.statuses % this.stride === 0) this.addPoint(status.slot);
  }

  /** Whatever came in since the last status, the device already held what that one acknowledged. */
  private noteSlack(reached: number): void {
    for (let slot = this.slot; slot < reached; slot = this.timetable.phaseEnd(slot)) {
      const timing = this.timingAt(slot);
      const accepted =
        this.slot === 0
          ? Math.max(this.slotsAccepted, this.connection.window.slotsAccepted)
          : this.slotsAccepted;
      const slack = Math.max(accepted - Math.min(this.timetable.phaseEnd(slot), reached), 0);
      if (slack < (timing.leastSlack ?? Infinity)) timing.leastSlack = slack;
    }
  }

  private noteUnderruns({ waits, lateSlot }: Status): void {
    const count = waits - this.underruns;
    if (count === 0) return;
    const timing = this.timingAt(lateSlot);
    timing.underruns += count;
    timing.leastSlack = 0;
    this.underruns = waits;
    if (this.places.length < MOST_PLACES) this.places.push({ slot: lateSlot, phase: timing.phase, count });
  }

  private timingAt(slot: number): PhaseTiming {
    const phase = this.timetable.phaseAt(slot);
    const timing = this.byPhase.get(phase) ?? { phase, underruns: 0, leastSlack: null };
    this.byPhase.set(phase, timing);
    return timing;
  }

  /** When the series is full, neighbours merge and points come half as often. */
  private addPoint(slot: number): void {
    const { points } = this;
    points.push(this.point(slot));
    this.leastLevel = Infinity;
    if (points.length <= MOST_POINTS) return;
    for (let k = 1; k <= MOST_POINTS / 2; k++) {
      points[k] = {
        ...points[2 * k],
        leastLevel: Math.min(points[2 * k - 1].leastLevel, points[2 * k].leastLevel),
      };
    }
    points.length = MOST_POINTS / 2 + 1;
    this.stride *= 2;
  }

  private point(slot: number): Telemetry['points'][number] {
    const { link, bytesSent } = this.connection.port;
    return { slot, leastLevel: this.leastLevel, time: link.now(), bytes: bytesSent };
  }

  private linkUse(from: { time: number; bytes: number }, to: { time: number; bytes: number }): number {
    const busy = (to.bytes - from.bytes) * this.connection.byteMs;
    return busy === 0 ? 0 : Math.min(busy / (to.time - from.time), 1);
  }
}
