import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Islip } from '../../src/scheduling/policies/islip.js';
import { RoundRobin } from '../../src/scheduling/policies/round-robin.js';
import { anyScript, range, runEngine, scripted } from '../support/switch.js';

const ports = 3;

test('a cell leaves in the slot after it arrives, at the earliest', () => {
  const { records } = runEngine({
    ports,
    scheduler: new Islip(ports, 1),
    traffic: scripted(new Map([[0, [5]]])),
  });
  expect(records).toEqual([
    { slot: 0, departures: [], admitted: [5], dropped: [] },
    { slot: 1, departures: [5], admitted: [], dropped: [] },
  ]);
});

test('a lag delays every departure by that many slots, and nothing else', () => {
  const departures = (script, lag) =>
    runEngine({ ports, scheduler: new Islip(ports, 2), traffic: scripted(script), lag }).records.flatMap(
      ({ slot, departures }) => departures.map((voq) => [slot - lag, voq]),
    );
  fc.assert(
    fc.property(anyScript(ports, 20, 10), fc.integer({ min: 1, max: 12 }), (script, lag) => {
      expect(departures(script, lag)).toEqual(departures(script, 0));
    }),
    { seed: 1 },
  );
});

test('a cell is dropped exactly when its true queue is full, whatever the lag', () => {
  let drops = 0;
  fc.assert(
    fc.property(anyScript(ports, 30), fc.nat(6), fc.integer({ min: 1, max: 4 }), (script, lag, capacity) => {
      const { records } = runEngine({
        ports,
        scheduler: new RoundRobin(),
        traffic: scripted(script),
        lag,
        capacity,
      });
      const lengths = Array(ports * ports).fill(0);
      for (const { slot, departures, admitted, dropped } of records) {
        for (const voq of departures) lengths[voq]--;
        const offered = script.get(slot) ?? [];
        expect({ admitted, dropped }).toEqual({
          admitted: offered.filter((voq) => lengths[voq] < capacity),
          dropped: offered.filter((voq) => lengths[voq] === capacity),
        });
        for (const voq of admitted) lengths[voq]++;
        drops += dropped.length;
      }
      expect(lengths).toEqual(Array(ports * ports).fill(0));
    }),
    { seed: 2, numRuns: 60 },
  );
  expect(drops).toBeGreaterThan(100);
});

test('a VOQ that fills long after the start drops from its first full slot on', () => {
  const traffic = { arrivals: (_, cells) => cells.push(0) };
  const { records } = runEngine({
    ports: 2,
    scheduler: { schedule() {} },
    traffic,
    capacity: 700,
    slots: 1300,
  });
  expect(records.map(({ dropped }) => dropped.length)).toEqual(range(1300).map((slot) => +(slot >= 700)));
});

test('skipping idle slots changes no busy slot and never passes the end', () => {
  const end = fc.oneof(fc.constant(Infinity), fc.integer({ min: 1, max: 300 }));
  let skipped = 0;
  fc.assert(
    fc.property(anyScript(ports, 15, 100), fc.nat(8), end, (script, lag, slots) => {
      const [plain, skipping] = [false, true].map((skip) =>
        runEngine({
          ports,
          scheduler: new RoundRobin(),
          traffic: scripted(script),
          lag,
          capacity: 3,
          slots,
          skip,
        }),
      );
      const busy = ({ records }) =>
        records.filter((r) => r.departures.length + r.admitted.length + r.dropped.length);
      expect(busy(skipping)).toEqual(busy(plain));
      expect([skipping.engine.slot, skipping.engine.settled]).toEqual([plain.engine.slot, plain.engine.slot]);
      skipped += plain.records.length - skipping.records.length;
    }),
    { seed: 3, numRuns: 200 },
  );
  expect(skipped).toBeGreaterThan(1000);
});

test('the request sets name the non-empty queues, from whenever they are first read', () => {
  const wide = 35;
  const script = new Map(
    range(60).map((slot) => [slot, range(wide * wide).filter((voq) => (voq * 7 + slot) % 53 === 0)]),
  );
  const rotation = new RoundRobin();
  const wrong = [];
  const scheduler = {
    schedule(slot, queues, schedule) {
      for (const voq of slot < 20 ? [] : range(wide * wide)) {
        const [input, output] = [Math.floor(voq / wide), voq % wide];
        const bit = (queues.requests[2 * output + (input >> 5)] >>> (input % 32)) & 1;
        if (bit !== Math.min(1, queues.length(input, output))) wrong.push({ slot, voq });
      }
      rotation.schedule(slot, queues, schedule);
    },
  };
  const { engine } = runEngine({ ports: wide, scheduler, traffic: scripted(script) });
  expect(engine.slot).toBeGreaterThan(60);
  expect(wrong).toEqual([]);
});
