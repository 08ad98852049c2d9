import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { run, simulate } from '../../src/index.js';
import { Distribution } from '../../src/measure/completions/distribution.js';
import { trackCompletions } from '../../src/measure/completions/index.js';
import { SlotRecord } from '../../src/switch/cells.js';
import { SlotEngine } from '../../src/switch/engine.js';
import { openTraceTraffic } from '../../src/traffic/traces/index.js';
import { scratch, xbarctl } from '../support/cli.js';
import { fixture, ONE_SLOT_A_SECOND, saved } from '../traces/support/traces.js';
import { coflowsOf, completionsByTags, spreadOf, sum } from './reference.js';

const PORTS = 3;

function rowsOf(path) {
  const [header, ...rows] = readFileSync(path, 'utf8').trim().split('\n');
  return rows.map((row) =>
    Object.fromEntries(row.split(',').map((text, at) => [header.split(',')[at], +text])),
  );
}

/** Runs a trace, and gives its result with its rows of completions and each slot's departures. */
async function replay(command, options) {
  const [completions, departures] = ['a', 'b'].map((name) => join(scratch(), name));
  const result = await command({ ...options, completions, departures });
  const bySlot = [];
  for (const { slot, input, output } of rowsOf(departures))
    bySlot[slot] = [...(bySlot[slot] ?? []), [input, output]];
  return { result, rows: rowsOf(completions), departures: bySlot };
}

function expectTimes(figures, records) {
  const finished = records.filter(({ end }) => end);
  const times = spreadOf(finished.map(({ start, end }) => end - start));
  expect(figures).toMatchObject({
    count: finished.length,
    unfinished: records.length - finished.length,
    ...times,
  });
  const slowdown = spreadOf(finished.map(({ start, end, cells }) => (end - start) / cells));
  for (const [name, value] of Object.entries(slowdown)) {
    expect(Math.abs(figures.slowdown[name] - value)).toBeLessThanOrEqual(value / 1000);
  }
}

function expectFigures(figures, records) {
  expectTimes(figures, records);
  expect(figures.lost).toBe(records.filter(({ lost }) => lost).length);
  expect(sum(figures.bySize.map(({ count, unfinished }) => count + unfinished))).toBe(records.length);
  for (const size of figures.bySize) {
    expectTimes(
      size,
      records.filter(({ bytes }) => bytes <= size.upToBytes && bytes > size.upToBytes / 10),
    );
  }
}

function expectRows(rows, records) {
  const fields = ({ id, input, output, bytes, start, end, coflow }) => [
    id,
    input,
    output,
    bytes,
    start,
    end,
    coflow,
  ];
  const byId = (list) => list.toSorted((a, b) => a.id - b.id).map(fields);
  expect(byId(rows)).toEqual(byId(records.filter(({ end }) => end)));
}

const port = fc.nat(PORTS - 1);
const ends = fc.record({ input: port, output: port, bytes: fc.integer({ min: 1, max: 1300 }) });
const groups = fc.array(
  fc.record({
    time: fc.oneof(fc.nat(20), fc.nat(400)),
    flows: fc.array(ends, { minLength: 1, maxLength: 3 }),
  }),
  { minLength: 1, maxLength: 8 },
);

/** A file of packets, flows or coflows in any order of time, and its records as the reference takes them. */
function traceOf(kind, list) {
  const origin = Math.min(...list.map(({ time }) => time));
  const records = list
    .flatMap(({ time, flows }, index) =>
      flows.map((flow) => ({
        ...flow,
        start: time - origin,
        coflow: kind === 'coflow' ? index + 7 : undefined,
      })),
    )
    .map((record, id) => ({ ...record, id, cells: Math.ceil(record.bytes / 64) }));
  const words = ({ input, output, bytes }) => `${input} ${output} ${bytes}`;
  const lines =
    kind === 'coflow'
      ? [
          `${PORTS} ${list.length}`,
          ...list.map(
            ({ time, flows }, index) =>
              `${index + 7} ${time} ${flows.length} 1 1 ${flows.map(words).join(' ')}`,
          ),
        ]
      : [
          `${kind === 'flow' ? 'start' : 'time'} src dst bytes`,
          ...records.map((record) => `${record.start} ${words(record)}`),
        ];
  const options = {
    trace: saved(lines.join('\n')),
    ports: PORTS,
    lineRate: ONE_SLOT_A_SECOND,
    sizeUnit: 1,
    timeUnit: 's',
  };
  return { options, records, inTurn: kind !== 'packet' };
}

describe.each(['packet', 'flow', 'coflow'])('the times of %ss', (kind) => {
  test('equal those of a reference that tags every cell', async () => {
    const settings = fc.record({
      policy: fc.constantFrom('islip', 'maxweight', 'round-robin', 'stz', 'output-queued'),
      lag: fc.nat(3),
      slots: fc.option(fc.integer({ min: 11, max: 60 }), { nil: undefined, freq: 2 }),
      warmup: fc.constantFrom(0, 0, 10),
    });
    const property = fc.asyncProperty(groups, settings, async (list, setting) => {
      const { options, records, inTurn } = traceOf(kind, list);
      const { result, rows, departures } = await replay(simulate, { ...options, ...setting });
      const expected = completionsByTags({ records, inTurn, departures, slots: result.slots });
      const measured = expected.filter(({ start }) => start >= result.warmup);
      expectRows(rows, expected);
      expectFigures(result.completion, measured);
      if (kind === 'coflow') expectFigures(result.coflowCompletion, coflowsOf(measured));
      else expect(result.coflowCompletion).toBeNull();
    });
    await fc.assert(property, { seed: 15, numRuns: 40 });
  });

  test('leave out what has lost a cell to a full VOQ', async () => {
    const scheduler = {
      schedule: (slot, _, schedule) => schedule.set(schedule.map((_, output) => (output + slot) % PORTS)),
    };
    let lost = 0;
    const property = fc.asyncProperty(groups, fc.integer({ min: 1, max: 12 }), async (list, capacity) => {
      const { options, records, inTurn } = traceOf(kind, list);
      const { traffic, transfers } = await openTraceTraffic(options);
      const tracker = trackCompletions({ ports: PORTS, transfers, warmup: 0 });
      const departures = [];
      const onSlot = (record) => {
        const { voqs, count } = record.departures;
        departures.push([...voqs.subarray(0, count)].map((voq) => [Math.floor(voq / PORTS), voq % PORTS]));
        tracker.onSlot(record);
      };
      const engine = new SlotEngine({ ports: PORTS, scheduler, traffic, capacity, observer: { onSlot } });
      while (!engine.drained) engine.step();
      const expected = completionsByTags({ records, inTurn, departures, slots: engine.slot, capacity });
      const { completion, coflowCompletion } = tracker.figures();
      expectFigures(completion, expected);
      if (kind === 'coflow') expectFigures(coflowCompletion, coflowsOf(expected));
      lost += completion.lost;
    });
    await fc.assert(property, { seed: 15, numRuns: 25 });
    expect(lost).toBeGreaterThan(25);
  });
});

test.each([
  ['a capture', { trace: fixture('racks.pcap'), cellBytes: 1024, policy: 'islip', errorRate: 1e-4 }],
  ['packets far apart', { trace: fixture('packets.csv'), lineRate: 1e9, policy: 'islip' }],
  ['coflows', { trace: fixture('flows-coflow.txt'), cellBytes: 2 ** 14 }],
  ['a CDF', { trace: fixture('flow-sizes.txt'), ports: 4, slots: 600, cellBytes: 512, policy: 'pim' }],
  [
    'cells at the pins',
    { trace: fixture('flows-ns3.txt'), cellBytes: 1024, source: 'ports', lag: 20, policy: 'islip' },
  ],
])('run gives the times of simulate for %s', async (_, { errorRate, ...options }) => {
  const [simulated, onDevice] = [
    await replay(simulate, options),
    await replay(run, { ...options, errorRate }),
  ];
  expect(onDevice.result.failure).toBeUndefined();
  expect(simulated.result.completion.count).toBeGreaterThan(4);
  expect(onDevice.result.completion).toEqual(simulated.result.completion);
  expect(onDevice.result.coflowCompletion).toEqual(simulated.result.coflowCompletion);
  expect(onDevice.rows).toEqual(simulated.rows);
});

test('alone in the switch, c cells take c slots, which a line rate turns into seconds', async () => {
  const trace = saved('start,src,dst,bytes\n0,0,1,6400');
  const { result, rows } = await replay(simulate, { trace, policy: 'islip', lineRate: 10e9 });
  expect(rows).toEqual([{ id: 0, input: 0, output: 1, bytes: 6400, start: 0, end: 100, seconds: 5.12e-6 }]);
  expect(result.completion).toMatchObject({ mean: 100, slowdown: { max: 1 } });
  expect(result.completion.seconds.p99).toBeCloseTo(5.12e-6, 15);
  const { stdout } = await xbarctl(
    'simulate',
    '--trace',
    trace,
    '--policy',
    'islip',
    '--line-rate',
    '10Gbps',
  );
  expect(stdout).toMatch(/^flows +1 finished, 0 unfinished\n +took +mean 100 slots.*\n +mean 5.12 µs/m);
});

test("a CDF's flows have the times of the reference too", async () => {
  const options = { trace: fixture('flow-sizes.txt'), ports: PORTS, cellBytes: 512, slots: 1500 };
  const { result, rows, departures } = await replay(simulate, { ...options, policy: 'islip' });
  const drawn = (await openTraceTraffic(options)).transfers.records();
  const records = [];
  for (drawn.next(); drawn.time < options.slots; drawn.next()) {
    const { source: input, destination: output, size: bytes, time: start } = drawn;
    records.push({ id: records.length, input, output, bytes, start, cells: Math.ceil(bytes / 512) });
  }
  const expected = completionsByTags({ records, inTurn: true, departures, slots: options.slots });
  expectRows(rows, expected);
  expectFigures(
    result.completion,
    expected.filter(({ start }) => start >= 150),
  );
  expect(result.completion.unfinished).toBeGreaterThan(0);
});

test('single cells have no completion times, and --completions says so', async () => {
  expect((await simulate({ trace: fixture('cells.csv') })).completion).toBeNull();
  await expect(replay(simulate, { slots: 10 })).rejects.toThrow('--completions needs packets or flows');
});

test.each(['time', 'start'])(
  "arrivals that are not the trace's give a warning and no times (%s)",
  async (time) => {
    const { transfers, ports } = await openTraceTraffic({ trace: saved(`${time},src,dst,bytes\n0,0,1,64`) });
    const tracker = trackCompletions({ ports, transfers, warmup: 0 });
    const record = new SlotRecord();
    record.admitted.push(2);
    tracker.onSlot(record);
    const warnings = [];
    expect(tracker.figures((message) => warnings.push(message)).completion).toBeNull();
    expect(warnings).toEqual([expect.stringContaining('slot 0')]);
  },
);

test('a quantile of long times is one of them, and at most 0.1% high', () => {
  const property = fc.property(fc.array(fc.integer({ min: 1, max: 2 ** 45 }), { minLength: 1 }), (values) => {
    const distribution = new Distribution();
    const close = values.flatMap((value) => [value, value + 1]);
    for (const value of close) distribution.add(value);
    for (const name of ['median', 'p99', 'max']) {
      const [found, exact] = [distribution.spread()[name], spreadOf(close)[name]];
      expect([close.includes(found), found >= exact, found <= 1.001 * exact]).toEqual([true, true, true]);
    }
  });
  fc.assert(property, { seed: 15 });
});
