import type { CellList } from './cells.js';
import type { DarkMeter } from './dark-meter.js';
import type { DeviceFill } from './device-fill.js';
import type { VoqMatrix } from './queues.js';
import type { Schedule } from './schedule.js';

/** A policy as the engine steps it. */
export interface Scheduler {
  /**
   * Fills in `schedule`, which starts with every output open.
   * Slots rise by one, except that the engine may skip slots in which the switch is empty.
   */
  schedule(slot: number, queues: VoqMatrix, schedule: Schedule): void;
  /** Tells of the cells that joined the queues at the end of `slot`. */
  arrived?(slot: number, cells: CellList): void;
  /** Set by policies that work in phases. */
  readonly timetable?: Timetable;
  /** Set by policies that batch: the slots from one batch to the next. */
  readonly period?: number;
  /** Set by the same: the slots for which a batch gathers before any of it is served. */
  readonly gathering?: number;
  /** Set by policies that follow the traffic's rates: the slots that run before they have measured any. */
  readonly blindStart?: number;
  /** Set by policies that hold matchings: the most slots from one reconfiguration to the next. */
  readonly longestTurn?: number;
  /** Set under `--reconfig`. A device must then get each schedule as it is, with no crosspoint more or less. */
  readonly reconfig?: DarkMeter;
  /** Set by one that stands in for a device with `--device-fill`. The engine applies it to each schedule. */
  readonly fill?: DeviceFill;
  /** Set under `--bounded`: the lengths of the `stz` that it never falls behind, and that one's 2nd + 2. */
  readonly bound?: { phases: { b: number; d: number; s: number }; queue: number };
}

/** When a policy's phases run. It depends on the slot number alone. */
export interface Timetable {
  phaseAt(slot: number): string;
  /** The first slot after `slot` that lies in another phase. */
  phaseEnd(slot: number): number;
}
