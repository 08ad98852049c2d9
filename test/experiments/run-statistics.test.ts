import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RunStatistics } from '../../src/measure/run-statistics.js';
import { RoundRobin } from '../../src/scheduling/policies/round-robin.js';
import { Stz } from '../../src/scheduling/policies/stz.js';
import { anyLengths, anyRun, referee, trafficOf } from '../support/paper.js';
import { anyScript, cellList, largestLineSum, range, runEngine, scripted, sum } from '../support/switch.js';

const mean = (values) => (values.length > 0 ? sum(values) / values.length : null);

function recorded({ ports, scheduler, warmup = 0, lag = 0, ...setup }) {
  const statistics = new RunStatistics({ ports, scheduler, warmup, lag, logs: {} });
  const { records } = runEngine({ ports, scheduler, lag, observer: statistics, ...setup });
  return { records, figures: statistics.figures() };
}

/** The figures by their definitions, from a list of every cell. */
function countByHand(records, ports, warmup) {
  const waiting = range(ports * ports).map(() => []);
  const delays = range(ports * ports).map(() => []);
  const lengths = [];
  for (const { slot, departures, admitted } of records) {
    if (slot >= warmup) lengths.push(waiting.map((cells) => cells.length));
    for (const voq of departures) {
      const delay = slot - waiting[voq].shift();
      if (slot >= warmup) delays[voq].push(delay);
    }
    for (const voq of admitted) waiting[voq].push(slot);
  }
  const count = (kind) => sum(records.map((record) => record[kind].length));
  const matrix = (figureOf) => range(ports).map((i) => range(ports).map((j) => figureOf(i * ports + j)));
  const sorted = delays.flat().sort((a, b) => a - b);
  const at = (percent) => sorted[Math.ceil((sorted.length * percent) / 100) - 1];
  return {
    slots: records.length,
    arrived: count('admitted') + count('dropped'),
    served: count('departures'),
    queued: waiting.flat().length,
    dropped: count('dropped'),
    meanQueue: mean(lengths.map(sum)),
    maxQueue: Math.max(...lengths.map(sum)),
    meanDelay: mean(sorted),
    delay: sorted.length > 0 ? { p50: at(50), p90: at(90), p99: at(99), max: at(100) } : null,
    voqs: {
      served: matrix((voq) => delays[voq].length),
      meanDelay: matrix((voq) => mean(delays[voq])),
      meanQueue: matrix((voq) => mean(lengths.map((all) => all[voq]))),
    },
  };
}

/** Whether batch k had the events W and H, straight from the paper's definitions. */
function badEvents(records, { ports, lengths: { b, d, s }, lag }, k) {
  const arrivals = Array(ports * ports).fill(0);
  let w = false;
  for (let t = 1; t <= b; t++) {
    for (const voq of records[k * b + t - 1 - lag]?.admitted ?? []) arrivals[voq]++;
    if (t >= d && t < b && arrivals.some((cells) => cells <= (t - d) / ports + 1)) w = true;
  }
  return { w, h: largestLineSum(arrivals) > s };
}

test('queue, delay and per-VOQ figures equal a count by hand', () => {
  fc.assert(
    fc.property(anyRun, fc.nat(99), fc.constantFrom(3, undefined), (run, warmup, capacity) => {
      const scheduler = new Stz(run.ports, run.lengths);
      const { records, figures } = recorded({
        ...run,
        scheduler,
        traffic: trafficOf(run),
        slots: 150,
        warmup,
        capacity,
      });
      expect(figures).toMatchObject(countByHand(records, run.ports, warmup));
      expect(sum(figures.phaseService.map(({ served }) => served))).toBe(figures.served);
    }),
    { seed: 1, numRuns: 60 },
  );
});

test('periods with W, H and a backlog are counted as the paper defines them', () => {
  const seen = new Set();
  const longRun = fc.record({
    ports: fc.constantFrom(2, 3),
    lengths: anyLengths.map(({ b, d, s }) => ({ b: 3 * b, d: 3 * d, s: 3 * s })),
  });
  fc.assert(
    fc.property(anyRun, longRun, fc.integer({ min: 1, max: 400 }), (base, size, slots) => {
      const run = { ...base, ...size };
      const scheduler = new Stz(run.ports, run.lengths);
      const { records, figures } = recorded({ ...run, scheduler, traffic: trafficOf(run), slots });
      const periods = referee(records, run).map((period, k) => ({
        ...period,
        ...badEvents(records, run, k),
      }));
      const count = (key) => periods.filter((period) => period[key]).length;
      expect(figures.periods).toEqual({
        count: periods.length,
        withW: count('w'),
        withH: count('h'),
        withLeftover: count('leftover'),
        withBacklog: count('backlog'),
      });
      expect(figures.backlog).toEqual({
        joined: sum(periods.map(({ leftover }) => leftover)),
        max: Math.max(0, ...periods.map(({ backlog }) => backlog)),
      });
      for (const { w, h, leftover } of periods) {
        seen.add(`${w} ${h}`);
        // The paper's lemma: with neither event, nothing is left over.
        if (!w && !h) expect(leftover).toBe(0);
      }
    }),
    { seed: 2, numRuns: 150 },
  );
  expect(seen.size).toBe(4);
});

test('skipping idle slots changes no figure', () => {
  fc.assert(
    fc.property(
      anyScript(2, 25, 400),
      anyLengths,
      fc.nat(30),
      fc.nat(500),
      (script, lengths, lag, warmup) => {
        const [plain, skipping] = [false, true].map(
          (skip) =>
            recorded({
              ports: 2,
              scheduler: new Stz(2, lengths),
              traffic: scripted(script),
              lag,
              warmup,
              skip,
            }).figures,
        );
        expect(skipping).toEqual(plain);
      },
    ),
    { seed: 3, numRuns: 60 },
  );
});

test('fed late and cut short, it gives the figures of a run of that length', () => {
  fc.assert(
    fc.property(anyRun, fc.integer({ min: 1, max: 150 }), (run, confirmed) => {
      const setup = () => ({
        ...run,
        scheduler: new Stz(run.ports, run.lengths),
        traffic: trafficOf(run),
        warmup: 50,
      });
      const ahead = setup();
      const statistics = new RunStatistics({ ...ahead, logs: {} });
      for (const { slot, departures, admitted } of runEngine({ ...ahead, slots: 200 }).records.slice(
        0,
        confirmed,
      )) {
        statistics.onSlot({
          slot,
          departures: cellList(departures),
          admitted: cellList(admitted),
          dropped: cellList([]),
        });
      }
      expect(statistics.figures()).toEqual(recorded({ ...setup(), slots: confirmed }).figures);
    }),
    { seed: 4, numRuns: 40 },
  );
});

test('the series and the blocks of a large switch add up to the whole', () => {
  const run = { ports: 130, load: 0.3, pattern: 'uniform', seed: 1 };
  const { figures } = recorded({ ...run, scheduler: new RoundRobin(), traffic: trafficOf(run), slots: 3000 });
  const { voqs, queueSeries, delay } = figures;
  expect([voqs.blockSize, voqs.served.length, sum(voqs.served.flat())]).toEqual([3, 44, figures.served]);
  expect(sum(voqs.meanQueue.flat())).toBeCloseTo(figures.meanQueue, 6);
  expect([queueSeries.slotsPerPoint, queueSeries.mean.length]).toEqual([4, 750]);
  expect(mean(queueSeries.mean)).toBeCloseTo(figures.meanQueue, 6);
  expect(sum(delay.histogram.map(({ cells }) => cells))).toBe(figures.served);
});
