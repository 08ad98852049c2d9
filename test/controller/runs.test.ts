import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { run, simulate } from '../../src/commands/library.js';
import { scratch } from '../support/cli.js';
import { expectRunEqualsSimulation } from '../support/runs.js';

function slotTrace(rows) {
  const path = join(scratch(), 'trace.csv');
  writeFileSync(path, `slot,input,output\n${rows.join('\n')}\n`);
  return path;
}

describe('a run on the model equals its simulation', () => {
  test.for([2, 3, 7, 17, 31, 32])('with %d ports, from each source', async (ports) => {
    const job = { ports, phases: '60,20,55', load: 0.8, slots: 250 };
    await expectRunEqualsSimulation(job, { baud: 3e6 });
    await expectRunEqualsSimulation({ ...job, source: 'onboard' }, { baud: 3e6 });
    await expectRunEqualsSimulation({ ...job, source: 'ports', lag: 9 }, { baud: 3e6 });
  });

  test.for(['batch', 'maxweight', 'islip', 'pim', 'round-robin'])('under %s', async (policy) => {
    await expectRunEqualsSimulation({ policy, ports: 4, slots: 700, source: 'onboard' });
    await expectRunEqualsSimulation({
      policy,
      ports: 4,
      slots: 300,
      source: 'ports',
      lag: 5,
      traffic: 'hotspot',
    });
  });

  test('under stz --fill', () => expectRunEqualsSimulation({ fill: true, slots: 1200, source: 'onboard' }));

  test.for([0, 255])('with a lag of %d', (lag) =>
    expectRunEqualsSimulation({ source: 'ports', lag, slots: 400 }),
  );

  test('with a lag longer than the run', () =>
    expectRunEqualsSimulation({ source: 'ports', lag: 50, slots: 20 }));

  test.for([{}, { source: 'ports', lag: 7 }, { policy: 'pim' }])(
    'for a trace with gaps: %j',
    async (options) => {
      const trace = slotTrace(['0,0,1', '0,0,1', '0,2,1', '3,1,1', '900,3,0', '901,3,0', '2500,1,2']);
      const result = await expectRunEqualsSimulation({ ports: 4, trace, ...options });
      expect(result).toMatchObject({ served: 7, queued: 0 });
    },
  );
});

test.for([{}, { slots: 2e12 }, { policy: 'islip' }])(
  'idle stretches cost a lockstep run nothing: %j',
  async (job) => {
    const trace = slotTrace(['5000,0,1', '5001,2,1', '1000000000000,3,0', '1000000009000,1,2']);
    const { served, device } = await expectRunEqualsSimulation({ ports: 4, trace, ...job });
    expect(served).toBe(4);
    expect(device.slots).toBeLessThan(2000);
  },
);

test('the shadow drops what a full VOQ drops', async () => {
  const idle = () => ({ schedule: () => [-1, -1] });
  const job = { ports: 2, load: 1, slots: 140_000, source: 'onboard', policy: idle };
  const result = await run(job);
  expect(result).toMatchObject({
    queued: 4 * 65_535,
    arrived: (await simulate(job)).arrived,
    device: { agreed: true },
  });
  expect(result.dropped).toBe(result.arrived - result.queued);
});

describe('the link', () => {
  test('takes at most 32 bytes a slot for 8 ports, and stays busy over 16 ms of latency', async () => {
    const { link, slots } = await run({ latency: 16, slots: 3000 });
    expect(link.bytesSent / slots).toBeLessThanOrEqual(32);
    expect(link.utilization).toBeGreaterThanOrEqual(0.9);
  });

  test.for([
    { slotRate: 200_000, clock: 12e6 },
    { slotRate: 1_000_000, clock: 24e6 },
  ])('carries four periods on 16 ports at $slotRate slots a second', async (timing) => {
    const job = { ports: 16, constants: 'proof', source: 'onboard', baud: 3e6, slots: 4 * 29_102 + 28_747 };
    const { failure, link, slots, device } = await run({ ...job, ...timing });
    expect(failure).toBeUndefined();
    expect(link.bytesSent / slots).toBeLessThanOrEqual(1);
    expect((slots / device.cycles) * timing.clock).toBeCloseTo(timing.slotRate, -2);
  });
});

describe('in real time', () => {
  test('a run that is over before another frame could come has no underrun', async () => {
    expect((await run({ slots: 3, slotRate: 800_000 })).device).toMatchObject({ underruns: 0, agreed: true });
  });

  test('underruns are placed by slot and phase, and leave the counts true', async () => {
    const job = { slots: 2500, phases: '500,100,480' };
    const result = await run({ ...job, slotRate: 5000 });
    const { underruns, underrunsAt, phaseTiming, cycles } = result.device;
    expect(result).toMatchObject(await simulate(job));
    expect(result.failure).toMatch(/underruns, the first before slot/);
    expect(Math.abs(cycles / 2400 - (2500 + underruns))).toBeLessThan(1);
    expect(phaseTiming.reduce((sum, phase) => sum + phase.underruns, 0)).toBe(underruns);
    // The FIFO's 256 words last until the slots have gained that many on the wire's 3,430 a second.
    expect(underrunsAt[0].slot).toBeGreaterThan(700);
    expect(underrunsAt[0].slot).toBeLessThan(900);
    expect(underrunsAt[0].phase).toBe('round-robin');
  });

  test.for([
    { slotRate: 2000, latency: 16 },
    { slotRate: 500, latency: 0 },
    { slotRate: 6000, latency: 2, baud: 3e6 },
    { slotRate: 1500, latency: 4, baud: 3e6, ports: 16 },
  ])('too short a lag is refused with the least that works: %j', async (link) => {
    const job = { ...link, source: 'ports', policy: 'islip', slots: 1500 };
    const refusal = await run({ ...job, lag: 0 }).catch((error) => error.message);
    const least = Number(/the least that works is --lag (\d+)$/.exec(refusal)[1]);
    await expect(run({ ...job, lag: least - 1 })).rejects.toThrow(/too short/);
    expect((await run({ ...job, lag: least })).failure).toBeUndefined();
  });
});
