import { Circuits } from '../../switch/circuits.js';
import { OPEN, type Schedule } from '../../switch/schedule.js';

/** A matching that differs from the one before it. It holds until the next one's dark slots begin. */
export interface Change {
  /** For each output, its input or `OPEN`. */
  inputs: number[];
  /** The first slot in which it carries cells. */
  slot: number;
  /** The slots just before that in which the switch is dark, while it moves to this matching. */
  dark: number;
}

/** The slot at which a switch must start on a change. */
export function startOf({ slot, dark }: Change): number {
  return slot - dark;
}

/**
 * Turns the matching of each slot into changes.
 *
 * A policy for a slow switch asks for `reconfig` open slots and then for the new matching. The switch needs
 * to hear of that matching as they begin, so open slots are held back until it is clear what they are.
 */
export class MatchingChanges {
  private readonly current: Schedule;
  private readonly circuits: Circuits;
  private slots = 0;
  /** The first of the open slots that are held back. */
  private openSince?: number;
  private openSlots = 0;

  constructor(
    private readonly ports: number,
    private readonly reconfig: number,
    private readonly emit: (change: Change) => void,
  ) {
    this.current = new Int32Array(ports);
    this.circuits = new Circuits(ports);
  }

  /** Every change that starts before this slot has been emitted. */
  get known(): number {
    return this.slots - Math.min(this.openSlots, this.reconfig);
  }

  /** Takes every slot, in order from 0. */
  readonly add = (slot: number, schedule: Schedule): void => {
    this.slots = slot + 1;
    if (schedule.every((input) => input === OPEN)) {
      if (this.openSlots++ === 0) this.openSince = slot;
      if (this.openSlots > this.reconfig) this.emitOpen();
    } else if (this.openSlots > 0 || schedule.some((input, output) => input !== this.current[output])) {
      const dark = this.circuits.join(schedule) ? Math.min(this.openSlots, this.reconfig) : 0;
      if (dark === 0) this.emitOpen();
      this.emit({ inputs: Array.from(schedule), slot, dark });
      this.current.set(schedule);
      this.openSince = undefined;
      this.openSlots = 0;
    }
  };

  /** No more slots will come. */
  finish(): void {
    this.emitOpen();
    this.openSlots = 0;
  }

  private emitOpen(): void {
    if (this.openSince === undefined) return;
    this.emit({ inputs: new Array(this.ports).fill(OPEN), slot: this.openSince, dark: 0 });
    this.openSince = undefined;
  }
}
