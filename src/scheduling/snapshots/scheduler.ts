import type { CellList } from '../../switch/cells.js';
import type { DarkMeter } from '../../switch/dark-meter.js';
import type { DeviceFill } from '../../switch/device-fill.js';
import type { Scheduler, Timetable } from '../../switch/policy.js';
import type { VoqMatrix } from '../../switch/queues.js';
import type { Schedule } from '../../switch/schedule.js';
import { type PlannedSpan, type PlannerSetup, SnapshotPlanner } from './planner.js';
import { Rotor } from './rotor.js';
import { SnapshotStz } from './snapshot-stz.js';
import { SpanPlayer } from './span-player.js';

export interface SnapshotSetup extends PlannerSetup {
  deviceFill: boolean;
  /** Set if the job may play tables, and so is told of arrivals: the most words in one. */
  tableWords?: number;
}

/** The same once the slots from one snapshot to the next are settled. */
export type SnapshotPlanning = SnapshotSetup & { period: number };

/**
 * `--snapshots` in the slot engine: it stands in for the device, and freezes the engine's queues for the planner.
 * The lag and the fill are its own, so the engine must have neither.
 */
export class SnapshotScheduler implements Scheduler {
  /** A controller makes a planner of its own from this. */
  readonly setup: SnapshotPlanning;
  /** A rotor has no batches, and leaves this unset. */
  readonly period?: number;
  readonly gathering?: number;
  readonly blindStart?: number;
  readonly timetable?: Timetable;
  readonly reconfig?: DarkMeter;
  readonly fill?: DeviceFill;
  private readonly planner: SnapshotPlanner;
  private readonly player: SpanPlayer;
  private nextSlot = 0;
  /** With tables: for each VOQ, the cells since the last snapshot. */
  private readonly arrivals?: Float64Array;

  /** `onSpan` sees each span as it begins. */
  constructor(
    setup: SnapshotSetup,
    private readonly onSpan?: (span: PlannedSpan) => void,
  ) {
    const { policy, ports, lag, deviceFill, darkMeter } = setup;
    this.planner = new SnapshotPlanner(setup);
    this.player = new SpanPlayer(ports, deviceFill);
    this.fill = this.player.fill;
    this.setup = { ...setup, period: this.planner.period };
    this.reconfig = darkMeter;
    if (setup.tableWords) this.arrivals = new Float64Array(ports * ports);
    if (policy instanceof Rotor) return;
    this.period = this.planner.period;
    if (policy instanceof SnapshotStz) this.timetable = policy;
    else if (setup.tableWords) this.blindStart = this.planner.period + lag;
    else this.gathering = this.planner.period + lag;
  }

  schedule(slot: number, queues: VoqMatrix, schedule: Schedule): void {
    if (slot >= this.player.end) this.planThrough(slot, queues);
    this.player.schedule(slot, queues, schedule);
    this.nextSlot = slot + 1;
  }

  arrived(_slot: number, { voqs, count }: CellList): void {
    const { arrivals } = this;
    for (let k = 0; arrivals && k < count; k++) arrivals[voqs[k]]++;
  }

  /** If the engine has skipped slots, the queues were empty in all of them, as they are now. */
  private planThrough(slot: number, { lengths }: VoqMatrix): void {
    const { planner, player, arrivals } = this;
    while (slot >= player.end) {
      if (player.span.marked) {
        planner.onSnapshot(lengths, arrivals && { arrivals, slots: Math.min(planner.period, planner.slot) });
        arrivals?.fill(0);
      }
      planner.skipIdle(this.nextSlot, slot);
      player.load(planner.next() as PlannedSpan, planner.slot);
      this.onSpan?.(player.span);
    }
  }
}
