import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { run, simulate } from '../../src/commands/library.js';
import { packagePath } from '../../src/support/package.js';
import { forging, runOver } from '../controller/run-over.js';
import { scratch, xbarctl } from '../support/cli.js';
import { startEmulator } from '../support/emulator.js';
import { IS_SHORT } from '../support/length.js';
import { expectRunEqualsSimulation } from '../support/runs.js';
import { missing } from '../support/tools.js';

const SMALL = { ports: 4, slots: 1500, snapshots: true };
const FAST = { baud: 3e6 };
const TRACE = { trace: packagePath('fixtures/cells.csv'), snapshots: true, frame: 20, lag: 30 };

const JOBS = [
  {},
  { lag: 50, deviceFill: true, warmup: 333 },
  { traffic: 'bernoulli', policy: 'batch', frame: 40, lag: 900 },
  { policy: 'round-robin:hold=5', frame: 64, lag: 64 },
  { policy: 'eclipse', reconfig: 3, load: 0.6, lag: 20 },
  { ports: 32, frame: 100, slots: 250, deviceFill: true },
];

/** What the host cannot see of cells from the pins is null, and the rest is exact. */
async function expectCountsEqualSimulation(job, deviceOptions = {}) {
  const result = await run({ ...job, ...deviceOptions, source: 'ports' });
  const simulated = await simulate({ ...job, lag: result.lag });
  const { slots, warmup, arrived, served, queued, dropped, meanQueue, reconfigurations } = simulated;
  expect(result.failure).toBeUndefined();
  expect(result).toMatchObject({
    slots,
    warmup,
    arrived,
    served,
    queued,
    dropped,
    meanQueue,
    reconfigurations,
  });
  expect(result).toMatchObject({ maxQueue: null, delay: null, voqs: null, queueSeries: { max: null } });
  expect(result.device.checks).toEqual(['conservation', job.deviceFill ? 'ports' : 'visits']);
  return { result, simulated };
}

describe.for(JOBS)('a snapshot run serves what simulate serves: %j', (job) => {
  test.for(['host', 'onboard'])('with %s cells', (source) =>
    expectRunEqualsSimulation({ ...SMALL, ...job, source }, FAST),
  );
  test('with cells from the pins', () => expectCountsEqualSimulation({ ...SMALL, ...job }, FAST));
});

test.skipIf(IS_SHORT || missing('verilator'))('the Verilog gives the same', async () => {
  await expectCountsEqualSimulation({ ...SMALL, ports: 8, deviceFill: true, lag: 50 }, { device: 'rtl' });
});

describe('in real time', () => {
  const LINK = { baud: 3e6, latency: 2, clock: 60e6, slotRate: 500_000 };
  const JOB = { ports: 16, constants: 'proof', snapshots: true, slots: 120_000 };

  test.for([false, true])(
    '16 ports hold 500,000 slots a second at the lag that run chooses, fill %s',
    async (deviceFill) => {
      const { result, simulated } = await expectCountsEqualSimulation({ ...JOB, deviceFill }, LINK);
      expect(result.meanDelay / simulated.meanDelay).toBeCloseTo(1, 2);
    },
  );

  test('short clearing words do not run the FIFO dry at a short lag', async () => {
    const job = { ...JOB, traffic: 'bursty', burst: 64, lag: 5000 };
    const { result } = await expectCountsEqualSimulation(job, { ...LINK, fifoWords: 16 });
    expect(result.link.bytesSent).toBeGreaterThan(3 * 16 * 33);
  });

  test('a frame that is too short for the wire gets a warning, and a longer one holds', async () => {
    const job = { snapshots: true, source: 'ports', slotRate: 200_000, slots: 60_000 };
    const { warnings, device } = await run(job);
    expect(device.underruns).toBeGreaterThan(0);
    const least = Number(/raise --period above ([\d,]+)/.exec(warnings.join())[1].replace(',', ''));
    expect(await run({ ...job, frame: Math.ceil(1.1 * least) })).toMatchObject({
      warnings: [],
      device: { underruns: 0 },
    });
  });

  test('a lag that no snapshot can meet is refused', async () => {
    await expect(run({ ...JOB, ...LINK, lag: 100 })).rejects.toThrow(
      /--lag 100 is too short.*leave --lag out/,
    );
  });
});

describe('a trace drains and ends', () => {
  test('from the host, which spares the device its idle stretches', async () => {
    const { device, slots } = await expectRunEqualsSimulation(TRACE);
    expect(device.slots).toBeLessThan(slots / 2);
  });

  test('from the pins, at the frame after a snapshot that shows it', async () => {
    const [result, { served, meanDelay, slots }] = [
      await run({ ...TRACE, source: 'ports' }),
      await simulate(TRACE),
    ];
    expect(result).toMatchObject({ served, queued: 0, meanDelay, device: { agreed: true } });
    expect(result.slots - slots).toBeGreaterThanOrEqual(TRACE.lag);
    expect(result.slots - slots).toBeLessThan(TRACE.lag + TRACE.frame);
  });
});

describe('a device at fault', () => {
  const emptied = (line) => line.replace(/^(V 0003 2) .*/, '$1 0 0 0 0');

  test.for([
    ['onboard', emptied, /its snapshot differs; the VOQ from input \d to output 2 holds 0 cells/],
    ['ports', emptied, /contradicts itself in slots 300 to 399/],
    ['ports', (line) => line.replace(/^C 0003 \w+/, 'C 0003 00000191'), /after 401 slots, not 400/],
  ])('is caught by its snapshot, with %s cells', async ([source, change, message]) => {
    const job = { ...SMALL, source, frame: 100, load: 0.99, warmup: 0 };
    expect((await runOver(job, { tamper: forging(change) })).failure).toMatch(message);
  });

  test('is caught when a VOQ gives more than its visits', async () => {
    const policy = () => ({ frame: 100, plan: () => [] });
    const { failure } = await run({
      ...SMALL,
      source: 'ports',
      policy,
      load: 1,
      fault: 'flip:1,2,6,310',
      warmup: 0,
    });
    expect(failure).toMatch(/the VOQ from input 1 to output 2 fell by \d+ cells in 0 visits/);
  });

  test('is not suspected for a VOQ that is only overloaded', async () => {
    await expectCountsEqualSimulation({ ...SMALL, traffic: 'diagonal', policy: 'round-robin', frame: 50 });
  });
});

describe('an outside device', () => {
  const emulator = async (...args) => {
    const started = await startEmulator('--ports', 4, ...args);
    onTestFinished(started.stop);
    return started.device;
  };

  test('gives the load that was measured', async () => {
    const device = await emulator('--listen', 0, '--snapshots', '--load', 0.3);
    const { arrived } = await simulate({ ...SMALL, load: 0.3 });
    for (const way of [{ snapshots: true }, { lag: 100, traffic: 'uniform' }]) {
      const result = await run({ device, source: 'ports', slots: SMALL.slots, ...way });
      expect(result.warnings.join().includes('--traffic does nothing')).toBe('traffic' in way);
      expect(result).toMatchObject({
        traffic: 'outside',
        load: arrived / (4 * SMALL.slots),
        device: { agreed: true },
      });
    }
  });

  test.skipIf(missing('socat'))('runs over a pty', async () => {
    const device = await emulator('--pty', join(scratch(), 'xbar'), '--snapshots', '--device-fill');
    await expectCountsEqualSimulation({ ...SMALL, deviceFill: true, lag: 200 }, { device });
  });

  test('that lacks a feature is refused, with the flag that adds it', async () => {
    const device = await emulator('--listen', 0);
    for (const flag of ['--snapshots', '--device-fill']) {
      const { code, stderr } = await xbarctl('run', '--device', device, flag);
      expect([code, stderr]).toEqual([2, expect.stringContaining(`xbarctl bitstream ${flag}`)]);
    }
  });
});

test.for(['host', 'onboard', 'ports'])(
  'an endless run with %s cells ends normally when it is told to',
  async (source) => {
    const stop = new AbortController();
    const progress = (slots) => slots > 2000 && stop.abort();
    const job = { ports: 4, snapshots: true, source, lag: 40, warmup: 100 };
    const result = await run({ ...job, ...FAST, duration: Infinity }, { signal: stop.signal, progress });
    const { arrived, served, meanQueue } = await simulate({ ...job, slots: result.slots });
    expect(result).toMatchObject({ arrived, served, meanQueue, device: { agreed: true } });
    expect(result.failure).toBeUndefined();
  },
);
