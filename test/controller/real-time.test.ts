import { expect, test } from 'vitest';
import { run, timing } from '../../src/commands/library.js';
import { readUntil, runThrough } from '../support/host.js';

const nextTick = (time, period) => Math.ceil(time / period) * period;

/** Timers fire only every 15.6 ms, and the bridge hands over what it has only every 16 ms. */
function windowsWithFtdi(link) {
  let held = Buffer.alloc(0);
  let delivery = 16;
  return {
    async read(deadline) {
      const wake = deadline <= link.now() ? deadline : nextTick(deadline, 15.6);
      for (;;) {
        held = Buffer.concat([held, await readUntil(link, Math.min(wake, delivery))]);
        if (link.now() < delivery) return Buffer.alloc(0);
        delivery += 16;
        if (held.length === 0) continue;
        const bytes = held;
        held = Buffer.alloc(0);
        return bytes;
      }
    },
  };
}

/** The host goes away once. */
function stalling(atMs, forMs) {
  return (link) => ({
    read: (deadline) =>
      link.now() >= atMs && link.now() < atMs + forMs ? readUntil(link, atMs + forMs) : link.read(deadline),
  });
}

const JOB = { ports: 4, policy: 'islip', slots: 3000 };

test("Windows' timers and an FTDI's latency cost no rate, and cause no underrun", async () => {
  const { device: ideal } = await run(JOB);
  const { device: slow } = await runThrough(windowsWithFtdi, JOB);
  expect(slow.cycles / ideal.cycles).toBeLessThan(1.04);

  const slotRate = (0.95 * JOB.slots * ideal.clockHz) / ideal.cycles;
  const { device } = await runThrough(windowsWithFtdi, { ...JOB, slotRate });
  expect(device).toMatchObject({ underruns: 0, agreed: true, slowClockHz: null });
  expect(device.worstStallMs).toBeGreaterThan(8);
});

test('the device rides out a stall as long as the cover that timing gives, and not a much longer one', async () => {
  const job = { ...JOB, slots: 800, slotRate: 2000 };
  const { coverMs } = (await timing({ ...job, slots: 200 })).stalls;
  expect((await runThrough(stalling(200, coverMs), job)).device.underruns).toBe(0);
  expect((await runThrough(stalling(200, 1.15 * coverMs), job)).device.underruns).toBeGreaterThan(0);
});

test('a device whose clock falls behind real time is named, with the rate that it really ran', async () => {
  const slowed = (link) => ({ now: () => 1.5 * link.now(), read: (deadline) => link.read(deadline / 1.5) });
  const { device, warnings } = await runThrough(slowed, { ...JOB, slots: 1000, slotRate: 1000 });
  expect(device.underruns).toBe(0);
  expect(device.slowClockHz / 8e6).toBeCloseTo(1, 1);
  expect(warnings).toEqual([
    expect.stringMatching(/fell behind real time: its 12 MHz clock ran at 8.* tested 6\d\d slots/),
  ]);
});

test("a stall of the host's is not blamed on the device's clock", async () => {
  for (const atMs of [80, 830]) {
    const { device } = await runThrough(stalling(atMs, 200), { ...JOB, slots: 1000, slotRate: 1000 });
    expect(device.slowClockHz).toBeNull();
    expect(device.worstStallMs).toBeGreaterThan(170);
  }
});

test.for([
  [{}, 14],
  [{ guard: 6 }, 20],
  [{ deviceFill: true }, 23],
  [{ source: 'ports', snapshots: true, ingressClocks: 3 }, 30],
])('with %j the fabric runs a slot in %i clocks, and a higher rate is refused', async ([flags, clocks]) => {
  const most = Math.floor(12e6 / clocks);
  const job = { policy: 'round-robin', source: 'onboard', slots: 2000, ...flags };
  expect((await run({ ...job, slotRate: most })).device).toMatchObject({ underruns: 0, agreed: true });
  await expect(run({ ...job, slotRate: most + 1 })).rejects.toThrow(
    `so the most is ${most.toLocaleString('en-US')}`,
  );
});
