import { describe, expect, onTestFinished, test } from 'vitest';
import { run, simulate, timing } from '../../src/commands/library.js';
import { packagePath } from '../../src/support/package.js';
import { forging, runOver } from '../controller/run-over.js';
import { xbarctl } from '../support/cli.js';
import { startEmulator } from '../support/emulator.js';
import { IS_SHORT, sampled, shortOrFull } from '../support/length.js';
import { expectRunEqualsSimulation } from '../support/runs.js';
import { missing } from '../support/tools.js';

const SMALL = { ports: 4, policy: 'birkhoff:table=12', period: 100, lag: 130, slots: 1500 };
const FAST = { baud: 3e6 };

/** Plays a table in every other period, and gives the rest to the VOQ that got the most cells. */
const mixed = ({ ports }) => ({
  period: 70,
  tableWords: 3,
  plan(_demand, { start, slots, measured }) {
    const turn = (shift) => Array.from({ length: ports }, (_, output) => (output + shift) % ports);
    if (start % 140 === 0) return { table: [0, 1, 2].map(turn) };
    return [{ inputs: turn((measured?.arrivals(1, 2) ?? 0) + (measured?.slots ?? 0)), slots }];
  },
});

const countsOf = ({ slots, warmup, arrived, served, queued, dropped, meanQueue }) => ({
  ...{ slots, warmup, arrived, served },
  ...{ queued, dropped, meanQueue },
});

/** The simulation is given only the sizes that the run reports. */
async function expectCountsEqualSimulation(job, deviceOptions) {
  const result = await run({ ...job, ...deviceOptions, source: 'ports' });
  const { policy, period, lag } = result.options;
  const sizes = typeof job.policy === 'string' && { policy, period, lag };
  expect(result.failure).toBeUndefined();
  expect(result.device).toMatchObject({ agreed: true, underruns: 0, coastedSlots: 0 });
  expect(result.device.checks).toContain('service');
  expect(countsOf(result)).toEqual(countsOf(await simulate({ ...job, ...sizes })));
  return result;
}

describe.for([
  {},
  { deviceFill: true, warmup: 333, lag: 0 },
  { policy: 'birkhoff:table=127', period: 50, lag: 1000 },
  { policy: 'round-robin:hold=2', tables: true },
  { policy: mixed, tables: true, period: undefined, load: 0.3, warmup: 100 },
  { ports: 32, slots: 450, deviceFill: true },
])('a run with tables serves what simulate serves: %j', (job) => {
  test.for(['host', 'onboard'])('with %s cells', (source) =>
    expectRunEqualsSimulation({ ...SMALL, ...job, source }, FAST),
  );
  test('with cells from the pins', () => expectCountsEqualSimulation({ ...SMALL, ...job }, FAST));
});

test('a period that is longer than one line can play', () =>
  expectCountsEqualSimulation({ ...SMALL, ports: 2, period: 70_001, slots: 220_000 }, FAST));

test.skipIf(IS_SHORT || missing('verilator'))('the Verilog gives the same', () =>
  expectCountsEqualSimulation(
    { ...SMALL, ports: 8, deviceFill: true, traffic: 'hotspot' },
    { device: 'rtl' },
  ),
);

test("a trace from the host is spared its idle stretches, and a capture's frames all leave", async () => {
  const sizes = { policy: 'birkhoff:table=8', period: 20, lag: 30 };
  const { device, slots } = await expectRunEqualsSimulation({
    trace: packagePath('fixtures/cells.csv'),
    ...sizes,
  });
  expect(device.slots).toBeLessThan(slots / 2);

  const trace = packagePath('fixtures/racks.pcap');
  const { frames, failure } = await run({ source: 'packets', policy: 'birkhoff', deviceFill: true, trace });
  expect(failure).toBeUndefined();
  expect(frames.out).toBeGreaterThan(0);
  expect(frames).toMatchObject({ in: frames.out, dropped: 0 });
});

describe('birkhoff takes its sizes from the link', () => {
  const JOB = { ports: 16, load: 0.95, policy: 'birkhoff', deviceFill: true };
  const LINK = { baud: 3e6, latency: 2, clock: 60e6 };

  test.for(shortOrFull(['hotspot'], ['uniform', 'diagonal', 'log-diagonal', 'hotspot']))(
    '16 ports hold 500,000 slots a second of %s traffic, at a short delay',
    async (traffic) => {
      const length = shortOrFull({ slots: 400_000, warmup: 350_000 }, {});
      const result = await expectCountsEqualSimulation(
        { ...JOB, ...length, traffic },
        { ...LINK, slotRate: 500_000 },
      );
      expect(result.warnings).toEqual([]);
      expect(result.meanDelay).toBeLessThan(60);
    },
  );

  test.for(
    sampled([
      { slotRate: 200_000 },
      { slotRate: 200_000, latency: 16, fifoWords: 32 },
      { slotRate: 20_000, baud: 250_000, period: 1000 },
      { latency: 16, ...FAST },
    ]),
  )('and is never late on %j', async ({ period, ...link }) => {
    const job = { ports: 4, policy: 'birkhoff', period, traffic: 'hotspot', slots: period ? 8000 : 120_000 };
    const { device } = await expectCountsEqualSimulation(job, link);
    // In lockstep it waits only while the first table is on the wire.
    expect((device.waitingShare * device.cycles) / device.clockHz).toBeLessThan(0.01);
  });

  test('and warns of a table that the FIFO keeps short', async () => {
    const { warnings } = await run({
      ports: 4,
      policy: 'birkhoff',
      source: 'ports',
      fifoWords: 32,
      slots: 100,
    });
    expect(warnings).toContainEqual(expect.stringMatching(/a table of only 12 words.* raise --fifo-words$/));
  });

  test("so timing finds the fabric's rate, and passes a lower one at the period of that", async () => {
    const job = { ports: 4, policy: 'birkhoff', source: 'ports', deviceFill: true, slots: 2000, ...FAST };
    const { maxSlotRate, modelLimit, stalls, run: asked } = await timing({ ...job, slotRate: 100_000 });
    expect([maxSlotRate, modelLimit]).toEqual([12e6 / (2 * 4 + 7), 'fabric']);
    expect(asked.options).toEqual((await run({ ...job, slotRate: 100_000 })).options);

    const coastedAfter = async (pauseMs) => {
      const runs = [4000, 5000, 6000, 7000].map((slot) =>
        runOver({ ...job, slotRate: 100_000, slots: 20_000 }, { pause: { slot, ms: pauseMs } }),
      );
      return Math.max(...(await Promise.all(runs)).map(({ device }) => device.coastedSlots));
    };
    expect(await coastedAfter(0.7 * stalls.coverMs)).toBe(0);
    expect(await coastedAfter(2 * stalls.coverMs)).toBeGreaterThan(0);
  });
});

describe('a device at fault', () => {
  const PINS = { ...SMALL, source: 'ports', warmup: 0 };

  test.for([
    {},
    { deviceFill: true },
    { deviceFill: true, traffic: 'hotspot', load: 0.99 },
    // The stuck VOQ overflows in the second period, so its own counts do not show what it gave.
    { deviceFill: true, voqBits: 6, period: 200, lag: 200 },
  ])('is caught with a stuck crosspoint within three periods: %j', async ({ voqBits, ...job }) => {
    const { mismatch } = await runOver({ ...PINS, ...job, fault: 'stuck:2,3' }, { built: { voqBits } });
    expect(mismatch.voqs).toMatchObject([{ input: 2, output: 3 }]);
    expect(mismatch.toSlot).toBeLessThan(3 * (job.period ?? PINS.period));
  });

  test('is not suspected for VOQs that overflow', async () => {
    for (const deviceFill of [false, true]) {
      const { dropped, device } = await runOver(
        { ...PINS, deviceFill, traffic: 'hotspot', load: 1 },
        { built: { voqBits: 3 } },
      );
      expect(dropped).toBeGreaterThan(0);
      expect(device.agreed).toBe(true);
    }
  });

  const noArrivals = (line) => line.replace(/^(V 0003 2( \w+){4}) \w+/, '$1 0');

  test.for([
    ['onboard', /its snapshot differs; the VOQ from input 0 to output 2 counts 0 arrivals, not \d+/],
    ['ports', /contradicts itself in slots 270 to 369: its VOQs count \d+ arrivals, and the switch \d+/],
  ])('is caught by a wrong count of arrivals, with %s cells', async ([source, message]) => {
    expect((await runOver({ ...PINS, source }, { tamper: forging(noArrivals) })).failure).toMatch(message);
  });

  test('is caught when a counter gains cells that never arrived', async () => {
    const { failure } = await run({ ...PINS, deviceFill: true, fault: 'flip:1,2,9,310' });
    expect(failure).toMatch(/the VOQ from input 1 to output 2 grew by \d+ cells with \d+ arrivals/);
  });
});

describe('a job is refused', () => {
  test('by a device without tables, with the flag that adds them', async () => {
    const { device, stop } = await startEmulator('--listen', 0, '--ports', 4, '--snapshots');
    onTestFinished(stop);
    const { code, stderr } = await xbarctl('run', '--device', device, '--policy', 'birkhoff');
    expect([code, stderr]).toEqual([2, expect.stringContaining('xbarctl bitstream --tables')]);
  });

  test('if two of its tables do not fit the FIFO', async () => {
    const policy = () => ({ plan: () => ({ table: new Array(128).fill([0, 1, 2, 3]) }), tableWords: 128 });
    for (const job of [{ policy: 'birkhoff:table=128' }, { policy, tables: true }]) {
      await expect(run({ ...SMALL, ...job, source: 'ports' })).rejects.toThrow(
        /128 words .* the most is 127/,
      );
    }
  });

  test('if its period outlasts the counts of arrivals', async () => {
    await expect(runOver(SMALL, { built: { arrivalBits: 6 } })).rejects.toThrow(
      /--period 100 .* the most is 63/,
    );
  });
});
