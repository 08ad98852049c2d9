import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { simulate } from '../../src/commands/library.js';
import { Shares } from '../../src/scheduling/matching/shares.js';
import { Turns } from '../../src/scheduling/matching/turns.js';
import { packagePath } from '../../src/support/package.js';
import { Random } from '../../src/support/random.js';
import { scratch, xbarctlJson } from '../support/cli.js';
import { sampled, shortOrFull } from '../support/length.js';
import { figuresOf } from '../support/runs.js';

const LATE_LINK = { ports: 16, policy: 'birkhoff', deviceFill: true, lag: 24_576 };
const PERIOD = 8192;
const PATTERNS = ['uniform', 'diagonal', 'log-diagonal', 'hotspot'];

const range = (count) => [...Array(count).keys()];
const sum = (values) => values.reduce((total, value) => total + value, 0);

function lineSums(cells, ports) {
  const rows = range(ports).map((input) => sum(range(ports).map((output) => cells[input * ports + output])));
  const columns = range(ports).map((output) =>
    sum(range(ports).map((input) => cells[input * ports + output])),
  );
  return [...rows, ...columns];
}

/** A mix of random permutations, so that every port carries 1. */
function randomMatrix(ports, permutations, seed) {
  const random = new Random(seed, 0);
  const weights = range(permutations).map(() => random.fraction());
  const cells = new Array(ports * ports).fill(0);
  for (const weight of weights) {
    const outputs = range(ports).map((output) => [random.fraction(), output]);
    for (const [input, [, output]] of outputs.sort(([a], [b]) => a - b).entries()) {
      cells[input * ports + output] += weight / sum(weights);
    }
  }
  return cells;
}

function saved(name, text) {
  const path = join(scratch(), name);
  writeFileSync(path, text);
  return path;
}

const matrixFile = (cells, ports) =>
  saved(
    'matrix.csv',
    range(ports)
      .map((input) => cells.slice(input * ports, (input + 1) * ports).join())
      .join('\n'),
  );

/** Sparse and lopsided ones too, where scaling rows and columns in turn would starve a VOQ. */
const wants = fc.integer({ min: 2, max: 6 }).chain((ports) =>
  fc.record({
    ports: fc.constant(ports),
    cells: fc.array(fc.oneof(fc.constant(0), fc.nat(1000)), { minLength: ports ** 2, maxLength: ports ** 2 }),
    load: fc.constantFrom(0.3, 0.99, 3),
  }),
);

function dealt({ ports, cells, load }) {
  const busiest = Math.max(1, ...lineSums(cells, ports));
  const rates = Float64Array.from(cells, (weight) => (load * weight) / busiest);
  const shares = new Shares(ports);
  shares.grant(rates);
  shares.spread(rates.map(Math.sqrt));
  return { rates, shares: shares.complete() };
}

test('shares fill every port exactly, and cover any rates that a crossbar can carry', () => {
  fc.assert(
    fc.property(wants, (given) => {
      const { rates, shares } = dealt(given);
      for (const line of lineSums(shares, given.ports)) expect(line).toBeCloseTo(1, 6);
      for (const [voq, share] of shares.entries()) {
        expect(share).toBeGreaterThan((given.load < 1 ? rates[voq] : 0) - 1e-9);
      }
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('turns are perfect matchings, and no VOQ is ever far from its share of them', () => {
  fc.assert(
    fc.property(wants, (given) => {
      const { ports } = given;
      const { shares } = dealt(given);
      const turns = new Turns(ports);
      const debts = new Float64Array(shares.length);
      let worst = 0;
      for (const inputs of [...turns.take(shares, 7), ...turns.take(shares, 200)]) {
        expect(new Set(inputs).size).toBe(ports);
        for (const [voq, share] of shares.entries()) {
          debts[voq] += share - Number(inputs[voq % ports] === Math.floor(voq / ports));
          worst = Math.max(worst, Math.abs(debts[voq]));
        }
      }
      expect(worst).toBeLessThan(2);
    }),
    { seed: 1, numRuns: 100 },
  );
});

test.each([3, 16, 33])('equal shares on %i ports are round-robin: one turn in every n slots', (ports) => {
  const table = new Turns(ports).take(new Shares(ports).complete(), 2 * ports);
  const visited = table.flatMap((inputs) => [...inputs].map((input, output) => input * ports + output));
  expect(new Set(visited.slice(0, ports * ports)).size).toBe(ports * ports);
  expect(new Set(visited.slice(ports * ports)).size).toBe(ports * ports);
});

describe("at a real link's lag", () => {
  test.each(sampled(PATTERNS))('%s at load 0.95 has a mean delay under 60', async (traffic) => {
    const result = await simulate({ ...LATE_LINK, load: 0.95, traffic });
    expect(result).toMatchObject({ unstable: false, frame: PERIOD, warnings: [] });
    expect(result.meanDelay).toBeLessThan(60);
  });

  test('the fill alone does not carry hotspot', async () => {
    const blind = { policy: 'round-robin', snapshots: true, slots: 100_000 };
    expect((await simulate({ ...LATE_LINK, ...blind, load: 0.95, traffic: 'hotspot' })).unstable).toBe(true);
  });

  test.each(shortOrFull(['log-diagonal'], PATTERNS))('%s is stable at load 0.99', async (traffic) => {
    const { unstable, meanDelay } = await simulate({ ...LATE_LINK, load: 0.99, traffic });
    expect(unstable).toBe(false);
    expect(meanDelay).toBeLessThan(1000);
  });

  test.each(shortOrFull([3, 40], [2, 3, 5, 8, 16, 40]))(
    'a random mix of %i permutations is stable at load 0.95',
    async (count) => {
      const trace = matrixFile(randomMatrix(16, count, count), 16);
      const { unstable, meanDelay, offeredLoad } = await simulate({ ...LATE_LINK, load: 0.95, trace });
      expect([unstable, offeredLoad]).toEqual([false, expect.closeTo(0.95, 2)]);
      expect(meanDelay).toBeLessThan(100);
    },
  );

  test.each(shortOrFull([4], [4, 8]))(
    'within 30 periods of a change between mixes of %i, the queue is back',
    async (count) => {
      const series = [1, 2].map((seed) => randomMatrix(16, count, seed).join(' ')).join('\n');
      const matrixSlots = 50 * PERIOD;
      const { queueSeries } = await simulate({
        ...LATE_LINK,
        load: 0.9,
        trace: saved('series.txt', series),
        matrixSlots,
      });
      const { mean, slotsPerPoint } = queueSeries;
      const between = (first, last) =>
        mean.slice((first * PERIOD) / slotsPerPoint, (last * PERIOD) / slotsPerPoint);
      const steady = sum(between(90, 100)) / between(90, 100).length;
      expect(Math.max(...between(50, 60))).toBeGreaterThan(2 * steady);
      expect(sum(between(79, 80)) / between(79, 80).length).toBeLessThan(2 * steady);
    },
  );
});

test('skipping an idle stretch changes nothing', async () => {
  const random = new Random(1, 0);
  const cells = [0, 3000, 3130, 9017].flatMap((start) =>
    range(120).map((k) => `${start + k},${k % 3},${Math.floor(random.fraction() ** 2 * 3)}`),
  );
  const job = {
    trace: saved('cells.csv', `slot,input,output\n${cells.join('\n')}`),
    policy: 'birkhoff:table=7',
    period: 50,
    lag: 70,
  };
  // A run that writes its schedule skips no slot.
  const stepped = await simulate({ ...job, schedule: join(scratch(), 'schedule.csv') });
  expect(figuresOf(await simulate(job))).toEqual(figuresOf(stepped));
});

describe("a user's policy", () => {
  const TABLES = { ports: 3, slots: 400, period: 50, lag: 20, tables: true };
  const rotations = range(3).map((shift) => range(3).map((output) => (output + 3 - shift) % 3));

  test('is told the arrivals that the log shows', async () => {
    const seen = [];
    const policy = () => ({
      plan(_, { start, measured }) {
        if (measured)
          seen.push({ end: start - measured.lag, slots: measured.slots, cells: measured.arrivals(1, 2) });
        return { table: rotations };
      },
    });
    const arrivals = join(scratch(), 'arrivals.csv');
    await simulate({ ...TABLES, policy, arrivals });
    const rows = readFileSync(arrivals, 'utf8')
      .match(/^\d+(?=,1,2$)/gm)
      .map(Number);
    expect(seen.map(({ end }) => end)).toEqual([30, 80, 130, 180, 230, 280, 330]);
    for (const { end, slots, cells } of seen) {
      expect(cells).toBe(rows.filter((slot) => slot >= end - slots && slot < end).length);
    }
  });

  test('with a table of the rotations is round-robin', async () => {
    const job = { ...TABLES, period: 51, warmup: 0 };
    const { meanDelay, served } = await simulate({ ...job, policy: 'round-robin' });
    const policy = () => ({ plan: () => ({ table: rotations }) });
    expect(await simulate({ ...job, policy })).toMatchObject({ meanDelay, served });
  });

  test.each([
    [{ table: rotations }, { tables: false, snapshots: true }, /give --tables/],
    [{ table: [] }, {}, /1 to 2 matchings/],
    [{ table: rotations }, {}, /1 to 2 matchings/],
    [{ table: [[0, 0, 1]] }, {}, /not a matching/],
  ])('is refused for %j with %j', async (plan, options, message) => {
    const policy = () => ({ tableWords: 2, plan: () => plan });
    await expect(simulate({ ...TABLES, ...options, policy })).rejects.toThrow(message);
  });

  test('in the example follows uneven rates', async () => {
    const job = '--tables --device-fill --traffic hotspot --load 0.9 --lag 8k'.split(' ');
    const { unstable, meanDelay } = await xbarctlJson(
      'simulate',
      ...job,
      '--policy',
      packagePath('examples/follow-the-rates.mjs'),
    );
    expect([unstable, meanDelay < 60]).toEqual([false, true]);
  });
});
