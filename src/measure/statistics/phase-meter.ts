import type { SlotObserver, SlotRecord } from '../../switch/cells.js';
import type { Timetable } from '../../switch/policy.js';
import type { PhaseService } from './figures.js';

/** Counts the slots and the departures of each phase, for a timetable that repeats after its first period. */
export class PhaseMeter implements SlotObserver {
  private readonly tallies = new Map<string, { slots: number; served: number }>();
  private current = { slots: 0, served: 0 };
  private currentEnd = 0;

  constructor(
    private readonly ports: number,
    private readonly timetable: Timetable,
    private readonly period: number,
  ) {}

  onSlot({ slot, departures }: SlotRecord): void {
    if (slot >= this.currentEnd) this.enterPhase(slot);
    this.current.slots++;
    this.current.served += departures.count;
  }

  onIdle(first: number, count: number): void {
    // All but the first period or two are alike, and are counted at a stroke.
    const repeats = Math.max(0, Math.floor(count / this.period) - 1);
    const uneven = count - repeats * this.period;
    this.countSlots(first, first + uneven, 1);
    if (repeats > 0) this.countSlots(first + uneven, first + uneven + this.period, repeats);
  }

  service(): PhaseService[] {
    return [...this.tallies].map(([phase, { slots, served }]) => ({
      phase,
      slots,
      served,
      wasted: slots * this.ports - served,
    }));
  }

  private countSlots(first: number, end: number, times: number): void {
    for (let slot = first; slot < end; slot = this.currentEnd) {
      this.enterPhase(slot);
      this.current.slots += times * (Math.min(end, this.currentEnd) - slot);
    }
  }

  private enterPhase(slot: number): void {
    const phase = this.timetable.phaseAt(slot);
    this.current = this.tallies.get(phase) ?? { slots: 0, served: 0 };
    this.tallies.set(phase, this.current);
    this.currentEnd = this.timetable.phaseEnd(slot);
  }
}
