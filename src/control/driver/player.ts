import { setImmediate as yieldToEvents } from 'node:timers/promises';
import type { SlotObserver, SlotRecord } from '../../switch/cells.js';
import { type EngineSetup, SlotEngine } from '../../switch/engine.js';
import { UnconfirmedSlots } from '../controller/unconfirmed-slots.js';
import { type Change, MatchingChanges, startOf } from './matching-changes.js';
import type { SlotClock } from './slot-clock.js';

/** The policy runs this far ahead of the switch, so that a slow slot of its own delays no change. */
const SLOTS_AHEAD = 1024;
const SLOTS_AT_ONCE = 16;
const YIELD_MS = 20;

export interface PlayerJob extends Omit<EngineSetup, 'observer'> {
  /** Infinity means until the traffic has drained. */
  slots: number;
  /** Is given each slot once its time has passed, with its matching set. */
  statistics: SlotObserver;
}

/** Runs a policy on the host's own queues, and hands over each change of matching when it is due. */
export class Player {
  changes = 0;
  /** Changes that began, or ended, more than a slot after they should have. */
  late = 0;
  worstLateSlots = 0;
  private readonly engine: SlotEngine;
  private readonly matchings: MatchingChanges;
  private readonly unplayed: UnconfirmedSlots;
  private readonly planned: Change[] = [];
  private readonly lengths: Int32Array;
  private served = 0;
  private finished = false;

  constructor(private readonly job: PlayerJob) {
    const unplayed = new UnconfirmedSlots(job.ports);
    this.unplayed = unplayed;
    this.lengths = new Int32Array(job.ports ** 2);
    this.matchings = new MatchingChanges(job.ports, job.scheduler.reconfig?.delay ?? 0, (change) =>
      this.planned.push(change),
    );
    this.engine = new SlotEngine({
      ...job,
      // With `onMatching`, the engine skips no idle slots.
      observer: { onSlot: (record) => unplayed.append(record), onIdle() {} },
      onMatching: (slot, schedule) => {
        job.onMatching?.(slot, schedule);
        this.matchings.add(slot, schedule);
      },
    });
  }

  get played(): number {
    return this.unplayed.firstSlot;
  }

  /** Takes a slot that has been played. */
  onSlot(record: SlotRecord): void {
    const { admitted, departures } = record;
    for (let k = 0; k < admitted.count; k++) this.lengths[admitted.voqs[k]]++;
    for (let k = 0; k < departures.count; k++) this.lengths[departures.voqs[k]]--;
    this.served += departures.count;
    this.job.statistics.onSlot(record);
  }

  /** The host's queues as of the last slot played. */
  look(): { ports: number; slot: number; phase?: string; lengths: Int32Array; served: number } {
    const { ports, scheduler } = this.job;
    const { played: slot, lengths, served } = this;
    return { ports, slot, phase: scheduler.timetable?.phaseAt(slot), lengths, served };
  }

  /** Plans the first slots, before the clock starts. */
  prepare(): void {
    while (this.plan());
  }

  /**
   * Without a clock, each change follows as soon as the last is done. False if `wantsStop` ended it.
   * `check` follows each `set`, and its time makes no change late but the next.
   */
  async play(
    set: (change: Change) => Promise<void>,
    clock: SlotClock | undefined,
    wantsStop: () => boolean,
    check?: (change: Change) => Promise<void>,
  ): Promise<boolean> {
    for (let nextYield = 0; !wantsStop(); ) {
      const next = this.planned.at(0);
      const due = next ? startOf(next) : this.matchings.known;
      const now = clock?.now() ?? Infinity;
      this.unplayed.release(Math.min(due, Math.floor(now), this.engine.settled), this);
      if (now >= due && next) {
        await this.hand(next, set, clock);
        await check?.(next);
      } else if (now >= due && this.finished) return true;
      else if (!this.plan()) await clock?.waitToward(due);

      // Neither the policy nor the driver need ever wait for the system, and Ctrl-C would go unheard.
      if (performance.now() < nextYield) continue;
      await yieldToEvents();
      nextYield = performance.now() + YIELD_MS;
    }
    return false;
  }

  private async hand(
    change: Change,
    set: (change: Change) => Promise<void>,
    clock?: SlotClock,
  ): Promise<void> {
    const began = clock?.now() ?? 0;
    await set(change);
    this.planned.shift();
    this.changes++;
    const lateSlots = clock ? Math.max(began - startOf(change), clock.now() - change.slot) : 0;
    if (lateSlots > 1) this.late++;
    this.worstLateSlots = Math.max(this.worstLateSlots, lateSlots);
  }

  /** Plans a few slots. False if there is nothing to plan for now. */
  private plan(): boolean {
    const { engine, matchings } = this;
    const { slots } = this.job;
    if (this.finished || Math.min(matchings.known, engine.settled) >= this.played + SLOTS_AHEAD) return false;
    for (let count = 0; count < SLOTS_AT_ONCE && !this.finished; count++) {
      this.finished = engine.slot >= slots || (slots === Infinity && engine.drained);
      if (!this.finished) engine.step();
    }
    if (this.finished) {
      engine.finish();
      matchings.finish();
    }
    return true;
  }
}
