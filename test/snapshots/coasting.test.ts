import { expect, test } from 'vitest';
import { simulate } from '../../src/commands/library.js';
import { runOver } from '../controller/run-over.js';

const TRAFFIC = { ports: 4, traffic: 'hotspot', load: 0.9, deviceFill: true };
const JOB = {
  ...TRAFFIC,
  policy: 'birkhoff',
  source: 'ports',
  slotRate: 100_000,
  slots: 120_000,
  warmup: 30_000,
};
const PAUSE = { pause: { slot: 32_000, ms: 700 } };

test('a host that is away for 0.7 s costs no underrun, and the figures count what was coasted', async () => {
  const [steady, paused] = [await runOver(JOB), await runOver(JOB, PAUSE)];
  const { failure, warnings, device, slots, arrived, served, queued, queueSeries } = paused;
  expect(failure).toBeUndefined();
  expect(device).toMatchObject({ underruns: 0, agreed: true, watchdogTripped: false, slots, served });
  expect(device.coastedSlots).toBeGreaterThan(70_000 - steady.lag - steady.period);
  expect(device.coastedSlots).toBeLessThan(70_000);
  expect(warnings).toEqual([expect.stringMatching(/coasted for [\d,]+ of [\d,]+ slots/)]);
  expect([steady.warnings, steady.device.coastedSlots]).toEqual([[], 0]);

  expect(slots).toBe(JOB.slots);
  expect(device.cycles / device.clockHz).toBeCloseTo(1.2, 3);
  expect([arrived, served + queued]).toEqual([steady.arrived, steady.arrived]);
  expect(paused.meanDelay / steady.meanDelay).toBeCloseTo(1, 0);
  expect(Math.abs(queueSeries.mean.length * queueSeries.slotsPerPoint - slots)).toBeLessThan(
    2 * steady.period,
  );
});

test('round-robin that coasts for whole rounds serves what it would have served', async () => {
  const job = { ...JOB, policy: 'round-robin', tables: true, traffic: 'uniform', period: 4000, warmup: 0 };
  const result = await runOver(job, PAUSE);
  expect(result.device).toMatchObject({ underruns: 0, agreed: true });
  expect(result.device.coastedSlots).toBeGreaterThan(50_000);
  const { meanQueue } = await simulate({
    ...TRAFFIC,
    ...job,
    source: undefined,
    slotRate: undefined,
    lag: result.lag,
  });
  expect(result.meanQueue / meanQueue).toBeCloseTo(1, 1);
});

test('after a second the watchdog ends the coasting, and the run goes on when the host is back', async () => {
  const job = { ...JOB, slotRate: 10_000, slots: 20_000, warmup: 0, policy: 'birkhoff:table=16' };
  const { device, failure } = await runOver(job, { pause: { slot: 2000, ms: 1300 } });
  expect(device).toMatchObject({ watchdogTripped: true, agreed: true, slots: job.slots });
  expect(device.coastedSlots).toBeGreaterThan(9000);
  expect(device.coastedSlots).toBeLessThan(10_000);
  expect(failure).toMatch(/^3,\d+ underruns/);
});

test('coasting within the warm-up lengthens it', async () => {
  const { warmup, device } = await runOver({ ...JOB, slots: 60_000 }, { pause: { slot: 5000, ms: 200 } });
  expect(device.coastedSlots).toBeGreaterThan(0);
  expect(warmup).toBe(JOB.warmup + device.coastedSlots);
});

test('a stuck crosspoint is noticed though the device coasts in every period', async () => {
  const job = { ...JOB, policy: 'birkhoff:table=40', period: 200, lag: 400, slots: 10_000, warmup: 0 };
  const sound = await runOver(job);
  expect(sound.device.agreed).toBe(true);
  expect(sound.device.coastedSlots).toBeGreaterThan(2000);
  const stuck = await runOver({ ...job, fault: 'stuck:1,2' });
  expect(stuck.mismatch.voqs).toMatchObject([{ input: 1, output: 2 }]);
});

test('cells that the host mirrors never coast, and neither does a source that waits in lockstep', async () => {
  const short = { ...JOB, slots: 30_000, warmup: 0 };
  const mirrored = await runOver(
    { ...short, source: 'onboard', traffic: undefined },
    { pause: { slot: 5000, ms: 100 } },
  );
  expect(mirrored.device).toMatchObject({ coastedSlots: 0, agreed: true });
  expect(mirrored.device.underruns).toBeGreaterThan(0);

  const lockstep = { ...short, slotRate: undefined, period: 2000, lag: 3000 };
  const [steady, paused] = [
    await runOver(lockstep),
    await runOver(lockstep, { pause: { slot: 5000, ms: 70 } }),
  ];
  expect(paused).toMatchObject({
    served: steady.served,
    meanQueue: steady.meanQueue,
    device: { coastedSlots: 0 },
  });
});
