import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Batching } from '../../src/scheduling/policies/batch.js';
import { Stz } from '../../src/scheduling/policies/stz.js';
import { SlotEngine } from '../../src/switch/engine.js';
import { createPattern } from '../../src/traffic/patterns.js';
import { anyRun, referee, trafficOf } from '../support/paper.js';
import { isMatching, range, runEngine, sum } from '../support/switch.js';

const runOf = (run, scheduler) =>
  runEngine({ ...run, scheduler, traffic: trafficOf(run), slots: 8 * run.lengths.b });

test("every slot keeps the paper's rules, and cells are conserved", () => {
  const periods = [];
  fc.assert(
    fc.property(anyRun, (run) => {
      const { records, engine } = runOf(run, new Stz(run.ports, run.lengths));
      periods.push(...referee(records, run));
      const cells = (kind) => sum(records.map((record) => record[kind].length));
      expect(cells('admitted')).toBe(cells('departures') + sum(engine.queues.lengths));
    }),
    { seed: 1, numRuns: 300 },
  );
  const withBacklog = periods.filter(({ backlog }) => backlog > 0).length / periods.length;
  expect(withBacklog).toBeGreaterThan(0.3);
  expect(withBacklog).toBeLessThan(0.9);
});

test.each([
  ['a late start', (lengths) => new Stz(4, { ...lengths, d: lengths.d + 1 })],
  ['a short normal clearing', (lengths) => new Stz(4, { ...lengths, s: lengths.s - 2 })],
  ['filling', (lengths) => new Stz(4, lengths, true)],
  ['standard batching', (lengths) => new Batching(4, lengths.b)],
])('the referee does catch %s', (_, schedulerOf) => {
  const run = { ports: 4, lengths: { b: 20, d: 6, s: 17 }, load: 0.9, pattern: 'hotspot', seed: 1, lag: 0 };
  expect(() => referee(runOf(run, schedulerOf(run.lengths)).records, run)).toThrow(/breaks the rule/);
});

test('with fill, the rotation goes first and no cell waits between two idle ports', () => {
  fc.assert(
    fc.property(anyRun, (run) => {
      const {
        ports,
        lengths: { b, d },
        lag,
      } = run;
      const { records } = runOf(run, new Stz(ports, run.lengths, true));
      const known = range(ports * ports).map(() => []);
      const faults = [];
      let withoutBacklog = [];
      for (const { slot, departures } of records) {
        if (slot % b === d) withoutBacklog = known.map((heard) => heard.every((when) => when >= slot - d));
        if (!isMatching(departures, ports)) faults.push(`slot ${slot} is no matching`);
        for (const [voq, heard] of known.entries()) {
          if (heard.length === 0 || departures.includes(voq)) continue;
          if (isMatching([...departures, voq], ports)) faults.push(`slot ${slot} leaves ${voq} waiting`);
          const inTurn = slot % b >= d && (Math.floor(voq / ports) + (slot % b) - d) % ports === voq % ports;
          if (inTurn && withoutBacklog[voq]) faults.push(`slot ${slot} passes over ${voq}`);
        }
        for (const voq of departures) known[voq].shift();
        for (const voq of records[slot - lag]?.admitted ?? []) known[voq].push(slot);
      }
      expect(faults).toEqual([]);
    }),
    { seed: 2, numRuns: 150 },
  );
});

test("a period with the proof's constants on 16 ports clears in few distinct schedules", () => {
  const lengths = { b: 29_102, d: 28_747, s: 28_839 };
  const traffic = createPattern('bernoulli', { ports: 16, load: 15 / 16, seed: 1 });
  const engine = new SlotEngine({
    ports: 16,
    scheduler: new Stz(16, lengths),
    traffic,
    observer: { onSlot() {} },
  });
  while (engine.slot < lengths.b) engine.step();
  let runs = 0;
  for (let last = []; engine.slot < lengths.b + lengths.d; last = [...engine.schedule]) {
    engine.step();
    if (engine.schedule.some((input, output) => input !== last[output])) runs++;
  }
  expect(runs).toBeGreaterThan(16);
  expect(runs).toBeLessThan(130);
});
