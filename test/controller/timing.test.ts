import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { run, simulate, timing } from '../../src/commands/library.js';
import { resolve } from '../../src/commands/options/resolve.js';
import { timeJob } from '../../src/commands/timing/timing.js';
import { scratch, xbarctl } from '../support/cli.js';
import { startEmulator } from '../support/emulator.js';
import { IS_SHORT, shortOrFull } from '../support/length.js';

const underruns = async (job, slotRate, slots) => (await run({ ...job, slotRate, slots })).device.underruns;

test.for([
  ['wire', { ports: 4, slots: 300, baud: 3e6 }, 5000],
  ['wire', { ports: 4, source: 'onboard', policy: 'islip', slots: 300 }, 5000],
  ['window', { ports: 4, slots: 300, baud: 3e6, latency: 16, fifoWords: 32 }, 1000],
  ['wire', { ports: 4, source: 'ports', snapshots: true, slots: 1000, baud: 3e6 }, 30_000],
])('a run limited by the %s holds at the rate found, and not at 1.2 of it', async ([limit, job, slots]) => {
  const { maxSlotRate, modelLimit, host } = await timing(job);
  expect(modelLimit).toBe(limit);
  expect(host.medianMicros).toBeLessThanOrEqual(host.p99Micros);
  expect(host.p99Micros).toBeLessThanOrEqual(host.worstMicros);
  expect(await underruns(job, maxSlotRate, slots)).toBe(0);
  expect(await underruns(job, 1.2 * maxSlotRate, slots)).toBeGreaterThan(0);
});

test('the highest rate that can pass lasts for a run 100 times as long', async () => {
  const anyJob = fc.record({
    size: fc.record({ ports: fc.integer({ min: 2, max: 5 }), seed: fc.nat(1000) }),
    cable: fc.record({ latency: fc.constantFrom(0, 1, 16), fifoWords: fc.constantFrom(16, 64, 256) }),
    mode: fc.constantFrom(
      { slots: 40 },
      { slots: 40, errorRate: 1e-4 },
      { slots: 40, source: 'ports', lag: 15 },
      { slots: 300, source: 'onboard' },
      { slots: 300, source: 'onboard', deviceFill: true },
      { slots: 100, source: 'onboard', policy: 'maxweight', reconfig: 3 },
      { slots: 300, source: 'ports', snapshots: true },
    ),
  });
  await fc.assert(
    fc.asyncProperty(anyJob, async ({ size, cable, mode }) => {
      const job = { ...size, ...cable, ...mode, baud: 3e6 };
      const { maxSlotRate } = await timing(job);
      expect(await underruns(job, maxSlotRate, 100 * job.slots)).toBe(0);
    }),
    { seed: 16, numRuns: shortOrFull(3, 10), endOnFailure: true },
  );
});

test('a rate that only a draining FIFO holds fails, though its own run has no underrun', async () => {
  const job = { ports: 4, slots: 300, slotRate: 20_000 };
  const { passed, failure, run: short } = await timing(job);
  expect(short.device.underruns).toBe(0);
  expect(await underruns(job, job.slotRate, 1000)).toBeGreaterThan(0);
  expect(passed).toBe(false);
  expect(failure).toMatch(/20,000 slots\/s does not hold: .* a longer run would empty the FIFO/);
});

test('the rates agree with arithmetic', async () => {
  const rotor = { policy: 'round-robin', source: 'onboard', slots: 200, guard: 6 };
  expect(await timing(rotor)).toMatchObject({ maxSlotRate: 12e6 / (8 + 6 + 6), modelLimit: 'fabric' });
  expect((await timing({ ...rotor, deviceFill: true })).maxSlotRate).toBe(Math.floor(12e6 / (2 * 8 + 7 + 6)));

  const { maxSlotRate, run: best } = await timing({ ports: 4, policy: 'islip', slots: 1000, baud: 3e6 });
  expect(maxSlotRate / (3e5 / (best.link.bytesSent / 1000))).toBeCloseTo(1, 1);
});

test('a short lag counts as the window', async () => {
  const { modelLimit, maxSlotRate } = await timing({ source: 'ports', lag: 10, latency: 16, slots: 200 });
  expect(modelLimit).toBe('window');
  expect(maxSlotRate).toBeLessThan(10 / 0.016);
});

test('a snapshot run has the lag that suits its rate, and the host is not its limit', async () => {
  const job = { ports: 4, source: 'ports', snapshots: true, slots: 2000 };
  const { limit, run: best, phaseTiming } = await timing(job);
  expect(limit).toBe('wire');
  expect(best.lag).toBeGreaterThan(0);
  expect(best.served).toBe((await simulate({ ...job, lag: best.lag })).served);
  expect(phaseTiming.map(({ phase }) => phase)).toContain('round-robin');
});

test('progress is shown from the first slots that are planned', async () => {
  const seen = [];
  const hooks = {
    planProgress: (done) => seen.push(['planned', done]),
    trialProgress: (slotRate) => seen.push(['tried', slotRate]),
  };
  const { maxSlotRate } = await timeJob(resolve('timing', { ports: 2, slots: 200 }), hooks);
  expect([seen[0], seen.at(-1)]).toEqual([
    ['planned', 512],
    ['tried', maxSlotRate],
  ]);
});

test('a given rate passes or fails', async () => {
  const job = { ports: 4, slots: 500 };
  const { maxSlotRate, ...verdict } = await timing({ ...job, slotRate: 100 });
  expect(verdict).toMatchObject({ passed: true, warnings: [] });
  expect((await timing({ ...job, slotRate: maxSlotRate + 1 })).passed).toBe(false);
  expect(await timing({ ...job, slotRate: 20_000 })).toMatchObject({
    passed: false,
    failure: expect.stringMatching(/20,000 slots\/s does not hold: .* underruns/),
  });
  expect(await timing({ ...job, slotRate: 2e6, burst: 4 })).toMatchObject({
    passed: false,
    failure: expect.stringMatching(/the fabric runs at most 1,200,000/),
    warnings: [expect.stringContaining('--burst')],
  });
});

test('a host that stalls for longer than the FIFO covers fails a rate that the model holds', async () => {
  const policy = join(scratch(), 'stalling.mjs');
  writeFileSync(
    policy,
    `export default () => ({ schedule(slot) {
      if (slot === 10000) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200);
      return slot % 2 ? [0, 1] : [1, 0];
    } });`,
  );
  const result = await timing({ ports: 2, policy, slots: 200, slotRate: 2000 });
  const { worstMs, coverMs, marginMs } = result.stalls;
  expect(result.maxSlotRate).toBeGreaterThan(2000);
  expect(worstMs).toBeGreaterThan(199);
  // Most of the 256 words last one slot of 0.5 ms.
  expect(coverMs).toBeGreaterThan(0.9 * 128);
  expect(coverMs).toBeLessThan(199);
  expect(marginMs).toBe(coverMs - worstMs);
  expect(result.safeSlotRate).toBeLessThan(2000);
  expect(result.failure).toMatch(/this machine stalled for .* ms, and the device can wait only/);
});

test('a snapshot run is told the lag that rides out a stall, and keeps its rate', async () => {
  const policy = join(scratch(), 'stalling.mjs');
  writeFileSync(
    policy,
    `export default () => ({ frame: 5000, plan(demand, { start, slots }) {
      if (start === 15000) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200);
      return [[0, 1], [1, 0]].map((inputs) => ({ inputs, slots: slots / 2 }));
    } });`,
  );
  const job = { ports: 2, policy, load: 0.5, source: 'ports', snapshots: true, slots: 200, slotRate: 5000 };
  const { failure, safeSlotRate, safeLag } = await timing(job);
  expect(failure).toMatch(`with --lag ${safeLag}`);
  expect(safeSlotRate).toBeGreaterThan(job.slotRate);
  expect(safeLag / safeSlotRate).toBeGreaterThan(0.2);
});

test('--device measures a real link', async () => {
  const flags = ['--ports', 2, '--clock', '1M', '--baud', '125k', '--latency', 20];
  const { device, stop } = await startEmulator('--listen', 0, ...flags);
  try {
    const { code, stdout } = await xbarctl('timing', '--device', device, '--duration', '1s', '--json');
    const { maxSlotRate, roundTripMs, run: best } = JSON.parse(stdout);
    expect(code).toBe(0);
    expect(roundTripMs).toBeGreaterThan(20);
    expect(best).toMatchObject({ ports: 2, device: { clockHz: 1e6, underruns: 0, agreed: true } });
    expect(best.device.worstStallMs).toBeGreaterThan(0);
    expect(maxSlotRate).toBeGreaterThan(0);
    expect(maxSlotRate).toBeLessThanOrEqual(best.device.slotRate);
  } finally {
    await stop();
  }
});

test.skipIf(IS_SHORT)('the remedy for a full link is not what the run does already', async () => {
  const job = [
    'timing',
    '--ports',
    4,
    '--policy',
    'solstice',
    '--reconfig',
    5,
    '--load',
    0.5,
    '--slots',
    2000,
  ];
  const hostCells = await xbarctl(...job, '--baud', '125k');
  const snapshots = await xbarctl(...job, '--baud', '125k', '--source', 'ports', '--snapshots');
  expect(hostCells.stdout).toMatch(/^limit +wire: .*--source ports --snapshots$/m);
  expect(snapshots.stdout).toMatch(/^limit +wire: .*raise --baud, or raise --period$/m);
});
