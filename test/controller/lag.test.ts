import { expect, test } from 'vitest';
import { run, simulate, timing } from '../../src/commands/library.js';

const LINK = { source: 'ports', baud: 3e6, latency: 16 };

test.for([
  { snapshots: true, deviceFill: true, slots: 40_000 },
  { ports: 4, policy: 'islip', slots: 600 },
])('in lockstep, --lag auto ends the wait for a late link that a warning names: %j', async (job) => {
  const slow = await run({ ...job, ...LINK, lag: job.snapshots ? undefined : 4 });
  expect(slow.device.waitingShare).toBeGreaterThan(0.9);
  expect(slow.warnings).toEqual([expect.stringMatching(/waited for the link .* give --lag auto/)]);

  const fast = await run({ ...job, ...LINK, lag: 'auto' });
  expect(fast.warnings).toEqual([]);
  expect(slow.device.cycles / fast.device.cycles).toBeGreaterThan(10);
  expect(fast.served).toBe((await simulate({ ...job, lag: fast.options.lag })).served);
});

test('a lag that is as long as the device allows is not blamed, and neither is a link with no latency', async () => {
  const job = { ...LINK, ports: 4, policy: 'islip', fifoWords: 16, slots: 300 };
  for (const lag of [15, 'auto']) {
    expect((await run({ ...job, lag })).warnings).toEqual([
      expect.stringMatching(/waited .* give --snapshots/),
    ]);
  }
  expect((await run({ source: 'ports', snapshots: true })).warnings).toEqual([]);
});

test('nor is one that spans all the snapshots that the device keeps', async () => {
  const job = {
    ...LINK,
    ports: 2,
    policy: 'batch',
    snapshots: true,
    period: 100,
    slots: 30_000,
    latency: 64,
  };
  const waited = async (lag) => (await run({ ...job, lag })).warnings.find((text) => text.includes('waited'));
  expect(await waited(1499)).toContain('give --lag auto');
  expect(await waited(1500)).toContain('raise --period');
});

test('in real time it is the lag that a snapshot run takes anyway', async () => {
  const job = { ...LINK, snapshots: true, slotRate: 50_000, slots: 5000 };
  expect((await run({ ...job, lag: 'auto' })).lag).toBe((await run(job)).lag);
});

test('without snapshots it holds the rate that timing finds', async () => {
  const job = { ...LINK, ports: 4, policy: 'islip', lag: 'auto', slots: 100 };
  const { maxSlotRate } = await timing(job);
  expect(maxSlotRate).toBeGreaterThan(5000);
  expect((await run({ ...job, slotRate: maxSlotRate, slots: 10_000 })).device.underruns).toBe(0);
});
