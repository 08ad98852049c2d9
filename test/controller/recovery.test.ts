import { describe, expect, test } from 'vitest';
import { run, simulate } from '../../src/commands/library.js';
import { seal } from '../../src/wire/protocol/checksum.js';
import { sampled, shortOrFull } from '../support/length.js';
import { runOver } from './run-over.js';

const JOB = { ports: 4, phases: '30,8,28', slots: 150 };

describe('under faults, departures equal the clean run', () => {
  const schedules = shortOrFull(24, 175);

  test.for(
    sampled([
      { source: 'host', slots: 150 },
      { source: 'onboard', slots: 400 },
      { source: 'ports', slots: 150, lag: 12 },
    ]),
  )('with $source cells', async (cells) => {
    const job = { ...JOB, ...cells };
    const clean = await runOver(job);
    expect(clean.link.retransmits).toBe(0);
    let [retransmits, damaged] = [0, 0];
    for (let seed = 0; seed < schedules; seed++) {
      const cable = { seed, errorRate: [1e-3, 1e-3, 3e-4][seed % 3], latency: [0, 1, 16, 2][seed % 4] };
      const { failure, departures, link } = await runOver(job, { cable });
      expect({ seed, failure, departures }).toEqual({ seed, departures: clean.departures });
      retransmits += link.retransmits;
      damaged += link.damagedLines;
    }
    expect(Math.min(retransmits, damaged)).toBeGreaterThan(shortOrFull(14, 100));
  });
});

describe('under faults, a snapshot run equals the clean one', () => {
  const schedules = shortOrFull(12, 80);
  const TABLES = { policy: 'birkhoff:table=12', phases: undefined, slots: 600, period: 50, lag: 70 };
  const figuresOf = ({ link, device, deviceSeries, warnings, bench, now, ...figures }) => ({
    ...figures,
    digest: bench.device.counters.digest,
  });

  test.for(
    sampled([
      { source: 'host', slots: 150 },
      { source: 'onboard', slots: 400, lag: 7, deviceFill: true },
      // The lag spans more frames than the device keeps snapshots.
      { source: 'ports', slots: 400, frame: 10, lag: 175, policy: 'batch', warmup: 33 },
      { ...TABLES, source: 'host', slots: 150 },
      { ...TABLES, source: 'onboard', deviceFill: true },
      { ...TABLES, source: 'ports', traffic: 'hotspot', warmup: 133 },
    ]),
  )('%j', async (cells) => {
    const job = { ...JOB, ...cells, snapshots: true };
    const clean = await runOver(job);
    expect([clean.failure, clean.link.damagedLines]).toEqual([undefined, 0]);
    let damaged = 0;
    for (let seed = 0; seed < schedules; seed++) {
      const cable = { seed, errorRate: [1e-3, 4e-3, 3e-4][seed % 3], latency: [0, 1, 16, 2][seed % 4] };
      const result = await runOver(job, { cable });
      expect({ seed, ...figuresOf(result) }).toEqual({ seed, ...figuresOf(clean) });
      damaged += result.link.damagedLines;
    }
    expect(damaged).toBeGreaterThan(shortOrFull(15, 100));
  });
});

test('under faults, a device that coasts until its counts of arrivals wrap stays in step', async () => {
  const job = { ports: 4, policy: 'birkhoff:table=12', source: 'ports', traffic: 'hotspot', load: 0.8 };
  const pace = { slotRate: 20_000, period: 60, lag: 400, slots: 4000 };
  for (let seed = 0; seed < shortOrFull(6, 60); seed++) {
    const cable = { seed, errorRate: [1e-3, 3e-3, 3e-4][seed % 3], latency: [0, 1, 8, 2][seed % 4] };
    const mishaps = { cable, built: { arrivalBits: 6 }, pause: { slot: 1000 + 7 * seed, ms: 50 } };
    const result = await runOver({ ...job, ...pace, deviceFill: seed % 2 === 0 }, mishaps);
    const { failure, slots, arrived, device, meanQueue } = result;
    expect({ seed, failure }).toEqual({ seed });
    expect(device).toMatchObject({ agreed: true, underruns: 0, slots });
    expect(device.coastedSlots).toBeGreaterThan(400);
    expect(arrived).toBe((await simulate({ ...job, slots })).arrived);
    expect(meanQueue).toBeLessThan(300);
  }
});

describe('the controller rides out', () => {
  const once = (text) => {
    let pending = text;
    return (read) => {
      const joined = pending + read;
      pending = '';
      return joined;
    };
  };
  const stale = seal(
    'S 00050000 00030001 00000009 00000100 00000002 00000001 00000000 00000000 00000000 12345678',
  );
  const staleIdentity = seal('I 00000001 0000BEEF 00000010 00B71B00 000F4240 00000100 0000FFFF 00000016');

  test.for([
    ['boot noise', () => once('\xff\x00\xc3(boot) \xe2\x82')],
    ['the end of an earlier run', () => once(`${staleIdentity}\n${stale}\n${stale.slice(0, 30)}`)],
    ['an endless line', () => once('x'.repeat(8 << 20))],
    ['carriage returns', () => (text) => text.replaceAll('\n', '\r\n')],
    ['half a second of silence', () => (text, now) => (now > 5 && now < 500 ? '' : text)],
    [
      'old lines that come again',
      () => {
        let seen = '';
        return (text) => {
          seen += text;
          return text.endsWith('\n') ? text + seen : text;
        };
      },
    ],
  ])('%s', async ([, tamperer]) => {
    const { failure, departures } = await runOver(JOB, { tamper: tamperer() });
    expect({ failure, departures }).toEqual({ departures: (await runOver(JOB)).departures });
  });

  test('one fault in a hundred bytes', async () => {
    const { failure, departures } = await runOver(JOB, { cable: { errorRate: 0.01 } });
    expect({ failure, departures }).toEqual({ departures: (await runOver(JOB)).departures });
  });
});

describe('each fault that ends a run has its own message', () => {
  const LONG = { ...JOB, slots: 100_000 };

  test('a silent device', async () => {
    expect((await runOver(JOB, { tamper: () => '' })).failure).toMatch(/^no answer from the board/);
  });

  test.for([115_200, 1e6, 4e6])('a host at %d baud', async (hostBaud) => {
    expect((await runOver(JOB, { hostBaud })).failure).toMatch(/wrong baud rate/);
  });

  test('another protocol version', async () => {
    const tamper = (text) => (text.includes('\n') ? `\n${seal('I 00000002 00000001 0123')}\n` : '');
    expect((await runOver(JOB, { tamper })).failure).toMatch(
      /speaks protocol version 2, and this xbarctl version 1/,
    );
  });

  test('a reset', async () => {
    const tamper = (text, now, bench) => {
      if (now > 50 && bench.device.session.greeted) bench.tick(true);
      return text;
    };
    const { failure, slots } = await runOver(LONG, { tamper });
    expect(failure).toMatch(/was reset during the run/);
    expect(slots).toBeGreaterThan(100);
  });

  test('a pulled cable, after which the watchdog opens the crosspoints', async () => {
    const tamper = (text, now) => (now > 50 ? '' : text);
    const result = await runOver(
      { ...LONG, policy: 'round-robin', source: 'onboard', slotRate: 1000 },
      { tamper },
    );
    expect(result.failure).toMatch(/^lost the board: it has been silent for 2 s/);
    expect(result.now).toBeLessThan(2200);
    expect(result.slots).toBeGreaterThan(30);
    expect(result.arrived).toBe(result.served + result.queued);

    const { control } = result.bench.device;
    expect(control.made).toBe(true);
    result.bench.run(12.1e6);
    expect(control.made).toBe(false);
  });

  test('a wire too noisy to use', async () => {
    expect((await run({ errorRate: 0.3, slots: 100 })).failure).toMatch(/noise/);
  });

  test('a policy that goes wrong, after which the device is stopped', async () => {
    let bench = null;
    const tamper = (text, _now, current) => {
      bench = current;
      return text;
    };
    const policy = () => ({ schedule: (slot) => [0, slot < 3000 ? 1 : 0, 2, 3] });
    await expect(runOver({ ports: 4, policy, slots: 5000 }, { tamper })).rejects.toThrow(/slot 3,?000/);
    expect(bench.device.counters.slot).toBeGreaterThan(0);
    expect([bench.device.session.running, bench.device.control.made]).toEqual([false, false]);
  });
});
