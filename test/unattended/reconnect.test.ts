import { describe, expect, test } from 'vitest';
import { ModelEngine } from '../../hdl-model/cosim/model-engine.js';
import { deviceParameters } from '../../hdl-model/parameters.js';
import { drive } from '../../src/commands/device/drive.js';
import { fittedTo } from '../../src/commands/device/lag-choice.js';
import { openTraffic } from '../../src/commands/offered-traffic.js';
import { resolve } from '../../src/commands/options/resolve.js';
import { prepareScenario } from '../../src/commands/scenario.js';
import { statusOf } from '../../src/commands/status.js';
import { LinePort } from '../../src/control/controller/line-port.js';
import { Emulator } from '../../src/hardware/emulator/emulator.js';
import { withWarnings } from '../../src/support/warnings.js';
import { DeviceLost } from '../../src/wire/link/link.js';

const JOB = { device: '/dev/board', source: 'ports', ports: 4, load: 0.6, reconnect: true };
const BY_SLOT = { ...JOB, policy: 'islip', lag: 40, slots: 3000 };
const BY_SNAPSHOT = {
  ...JOB,
  policy: 'round-robin',
  snapshots: true,
  deviceFill: true,
  frame: 200,
  lag: 200,
  slots: 30_000,
};
const REAL_TIME = { ...BY_SNAPSHOT, slotRate: 2000, lag: undefined, slots: undefined, duration: 8 };

/** A model behind a cable that can be pulled, on a simulated clock. */
class Testbed {
  name = 'the board';
  time = 0;
  /** Which ways the cable carries bytes, and whether the port is there at all. */
  hears = true;
  talks = true;
  gone = false;
  isOpen = true;
  /** The counts of the devices that were unplugged. */
  retired = [];

  constructor(events) {
    this.events = Object.entries(events);
    this.powerUp();
  }

  powerUp(ports = 4) {
    if (this.counters) this.retired.push(this.counters);
    const parameters = deviceParameters({
      ports,
      snapshots: true,
      tables: true,
      deviceFill: true,
      baud: 250e3,
      clockHz: 2e6,
    });
    const engine = new ModelEngine({ parameters, hostBaud: parameters.baud, probe: 'none' });
    const { traffic } = resolve('simulate', { ports, load: JOB.load });
    this.counters = engine.bench.device.counters;
    this.emulator = new Emulator(engine, parameters, { latency: 2 }, () => openTraffic(traffic));
  }

  now = () => this.time;

  write(text) {
    if (this.hears && this.isOpen) this.emulator.write(Buffer.from(text, 'latin1'));
  }

  async read(deadline) {
    while (this.isOpen && this.time < deadline) {
      const bytes = await this.step();
      if (this.pauseMs) await this.idle(this.pauseMs);
      if (bytes.length > 0 && this.talks) return bytes;
    }
    if (!this.isOpen) throw new DeviceLost('lost the board: the port is gone');
    return new Uint8Array(0);
  }

  async reopen(pauseMs) {
    await this.idle(pauseMs);
    this.isOpen = !this.gone;
  }

  async idle(ms) {
    this.pauseMs = 0;
    for (const end = this.time + ms; this.time < end; ) await this.step();
  }

  step() {
    this.time += 0.25;
    if (this.time >= Number(this.events[0]?.[0])) this.events.shift()[1](this);
    if (this.gone) this.isOpen = false;
    return this.emulator.step();
  }
}

const set = (state) => (testbed) => Object.assign(testbed, state);
const [cut, mend] = [set({ hears: false, talks: false }), set({ hears: true, talks: true, gone: false })];
const reset = (testbed) => testbed.powerUp();

/** `events` are what happens to the testbed, by the millisecond. */
async function runWith(options, events = {}, signal = undefined) {
  const job = resolve('run', options);
  const testbed = new Testbed(events);
  let look = null;
  const watch = (given) => {
    look = given;
  };
  const result = await withWarnings({ watch, signal }, (hooks) =>
    drive(new LinePort(testbed), (device, job) => prepareScenario(fittedTo(device, job), hooks), job, hooks),
  );
  return { ...result, testbed, status: statusOf(look(), result) };
}

const countsOf = ({ slots, arrived, served, dropped, queued }) => ({
  slots,
  arrived,
  served,
  dropped,
  queued,
});

describe.for([
  ['slot by slot', BY_SLOT],
  ['with snapshots', BY_SNAPSHOT],
])('a run %s', ([, job]) => {
  test.for([
    ['a pulled cable', { 200: cut, 4000: mend }, /been silent/],
    ['a wire to the device that is loose', { 200: set({ hears: false }), 3000: mend }, /^lost the board/],
    ['a port that vanishes', { 200: set({ gone: true }), 6000: mend }, /port is gone/],
    ['a paused host', { 200: set({ pauseMs: 2500 }) }, /host was paused/],
  ])('has the same figures after %s', async ([, events, cause]) => {
    const clean = await runWith(job);
    const result = await runWith(job, events);
    expect(clean.reconnects).toEqual([]);
    expect(result).toMatchObject({
      ...countsOf(clean),
      meanQueue: clean.meanQueue,
      device: { agreed: true },
      reconnects: [{ outcome: 'resumed', cause: expect.stringMatching(cause), lostCells: 0 }],
      warnings: expect.arrayContaining([expect.stringMatching(/out of touch 1 time/)]),
      status: { ...countsOf(clean), reconnects: 1 },
    });
    expect(result.failure).toBeUndefined();
    expect(result.testbed.counters.digest).toBe(clean.testbed.counters.digest);
  });

  test('starts afresh after each reset, and its totals go on', async () => {
    const result = await runWith(job, { 150: reset, 400: set({ gone: true }), 900: reset, 2000: mend });
    const { reconnects, testbed } = result;
    expect(reconnects.map(({ outcome }) => outcome)).toEqual(['restarted', 'restarted']);
    expect([result.failure, result.slots, result.device.slots]).toEqual([undefined, job.slots, job.slots]);
    expect(result.slots - reconnects[1].slot).toBe(testbed.counters.slot);
    expect(result.dropped).toBe(reconnects[0].lostCells + reconnects[1].lostCells);
    expect(result.dropped).toBeGreaterThan(0);
    expect(result.arrived).toBe(result.served + result.queued + result.dropped);
    expect(result.status).toMatchObject({ ...countsOf(result), reconnects: 2 });
    expect(result.offeredLoad).toBeCloseTo(JOB.load, 1);
    expect(result.meanDelay / (await runWith(job)).meanDelay).toBeCloseTo(1, 0);
    expect(result.warnings).toContainEqual(expect.stringMatching(/forgot the run 2 times.*uncounted/));

    const { slotsPerPoint, mean } = result.queueSeries;
    expect(Math.abs(mean.length - result.slots / slotsPerPoint)).toBeLessThan(3);
    expect(result.deviceSeries.slot).toEqual(result.deviceSeries.slot.toSorted((a, b) => a - b));
  });
});

describe('in real time', () => {
  test("a gap's underruns are counted, and are no failure", async () => {
    const { failure, device, reconnects, testbed } = await runWith(REAL_TIME, { 500: cut, 4000: mend });
    expect(failure).toBeUndefined();
    expect([device.underruns, reconnects[0].underruns]).toEqual([
      testbed.counters.waits,
      testbed.counters.waits,
    ]);
    expect(device.underruns).toBeGreaterThan(3 * REAL_TIME.slotRate);
    expect(reconnects[0].seconds).toBeLessThan(3.5 + 1.2);
    expect(testbed.time).toBeLessThan(8500);
  });

  test('birkhoff coasts into a gap, and goes on after it and after a reset', async () => {
    const job = { ...JOB, policy: 'birkhoff', deviceFill: true, slotRate: 2000, duration: 10 };
    const result = await runWith(job, { 1500: cut, 5000: mend, 8000: reset });
    const { failure, reconnects, device, status, testbed } = result;
    expect([failure, reconnects.map(({ outcome }) => outcome)]).toEqual([
      undefined,
      ['resumed', 'restarted'],
    ]);
    expect(device.coastedSlots).toBeGreaterThan(0);
    expect(status).toMatchObject({ ...countsOf(result), coastedSlots: device.coastedSlots });
    expect(result.slots - reconnects[1].slot).toBe(testbed.counters.slot);
    expect(result.warnings).toContainEqual(expect.stringMatching(/coast/));
  });

  test('underruns outside the gaps still are', async () => {
    const { failure } = await runWith(REAL_TIME, { 500: cut, 2000: mend, 6000: cut, 6700: mend });
    expect(failure).toMatch(/^[\d,]+ underruns outside the gaps/);
  });

  test('a reset does not lengthen --duration', async () => {
    const { failure, testbed } = await runWith({ ...REAL_TIME, duration: 3 }, { 2000: reset });
    expect(failure).toBeUndefined();
    expect(Math.abs(testbed.time - 3000)).toBeLessThan(300);
  });

  test("the device's clock may wrap in a gap, more than once", async () => {
    const twoHoursPass = (testbed) => {
      testbed.time += 7_200_000;
      testbed.counters.cycle = (testbed.counters.cycle + 7200 * 2e6) | 0;
      testbed.counters.waits += 7200 * REAL_TIME.slotRate;
    };
    const events = { 500: set({ gone: true }), 2000: twoHoursPass, 7203000: mend };
    const { failure, device, testbed } = await runWith({ ...REAL_TIME, duration: 7206 }, events);
    expect([failure, device.underruns]).toEqual([undefined, testbed.counters.waits]);
    expect(device.cycles / device.clockHz).toBeCloseTo(7206, 0);
  });
});

describe('the run ends', () => {
  test('when a device of another size comes back', async () => {
    const { failure, slots } = await runWith(BY_SLOT, { 200: (testbed) => testbed.powerUp(3) });
    expect(failure).toMatch(/came back as another device, with ports 3 and not 4/);
    expect(slots).toBeGreaterThan(0);
  });

  test('on Ctrl-C, also in a gap', async () => {
    const stop = new AbortController();
    const { failure, reconnects } = await runWith(
      BY_SLOT,
      { 200: cut, 3000: () => stop.abort() },
      stop.signal,
    );
    expect([failure, reconnects[0].outcome]).toEqual([
      expect.stringMatching(/still away when the run ended/),
      'ended',
    ]);
  });

  test('when its time is up, also in a gap', async () => {
    const { failure, testbed } = await runWith({ ...REAL_TIME, duration: 3 }, { 200: set({ gone: true }) });
    expect(failure).toMatch(/still away/);
    expect(testbed.time).toBeLessThan(4200);
  });

  test.for([
    [cut, /been silent for 2 s/],
    [set({ hears: false }), /not heard the host for 2 s/],
    [reset, /was reset/],
  ])('without --reconnect, and names it', async ([event, cause]) => {
    const result = await runWith({ ...REAL_TIME, reconnect: undefined }, { 200: event });
    expect(result.failure).toMatch(cause);
    expect(result.failure).toMatch(/with --reconnect/);
    expect(result.reconnects).toBeUndefined();
  });
});
