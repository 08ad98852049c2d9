import { afterEach, expect, test, vi } from 'vitest';
import { startSlotClock } from '../../src/control/driver/slot-clock.js';

const host = vi.hoisted(() => ({ now: 0, tickMs: 1, sleptMs: 0 }));

// Timers fire on the host's next tick, and a turn of the event loop takes 0.05 ms.
vi.mock('node:timers/promises', () => ({
  async setTimeout(ms) {
    const wakes = Math.ceil((host.now + ms) / host.tickMs) * host.tickMs;
    host.sleptMs += wakes - host.now;
    host.now = wakes;
  },
  async setImmediate() {
    host.now += 0.05;
  },
}));

afterEach(() => vi.restoreAllMocks());

test.each([1, 15.625])(
  'with timers that tick every %d ms, a wait ends on time, and mostly sleeps',
  async (tickMs) => {
    Object.assign(host, { now: 0, tickMs, sleptMs: 0 });
    vi.spyOn(performance, 'now').mockImplementation(() => host.now);
    const clock = startSlotClock(1000);
    for (let due = 203; due < 5000; due += 203) {
      while (clock.now() < due) await clock.waitToward(due);
      expect(clock.now() - due).toBeLessThan(0.1);
    }
    expect(host.sleptMs / host.now).toBeGreaterThan(0.85);
  },
);
