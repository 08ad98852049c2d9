import { setTimeout as sleep, setImmediate as yieldToEvents } from 'node:timers/promises';

/** A timer may fire this late, as on Windows, so the last of a wait is spent polling. */
const POLL_MS = 17;
const LONGEST_SLEEP_MS = 50;

/** Real time, in slots. */
export interface SlotClock {
  now(): number;
  /** Returns by `slot`, or sooner, so that the caller can attend to other things. */
  waitToward(slot: number): Promise<void>;
}

/** Slot 0 begins now. */
export function startSlotClock(slotRate: number): SlotClock {
  const origin = performance.now();
  const slotMs = 1000 / slotRate;
  const now = (): number => (performance.now() - origin) / slotMs;
  return {
    now,
    waitToward(slot) {
      const spare = (slot - now()) * slotMs - POLL_MS;
      return spare < 1 ? yieldToEvents() : sleep(Math.min(spare, LONGEST_SLEEP_MS));
    },
  };
}
