import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { simulate } from '../../src/commands/library.js';
import { choosePolicy } from '../../src/scheduling/policies/choice.js';
import { createSnapshotScheduler } from '../../src/scheduling/snapshots/choice.js';
import { SnapshotScheduler } from '../../src/scheduling/snapshots/scheduler.js';
import { padEvenly, SnapshotStz } from '../../src/scheduling/snapshots/snapshot-stz.js';
import { PeriodScheduler } from '../../src/switch/period-scheduler.js';
import {
  anyMatrix,
  anyScript,
  largestLineSum,
  queuesOf,
  range,
  runEngine,
  scripted,
  sum,
  voqsOf,
} from '../support/switch.js';

const PORTS = 3;
const SEEDED = { seed: 1, numRuns: 60 };
const cellsIn = (queues) =>
  range(queues.ports ** 2).map((voq) => queues.length(Math.floor(voq / queues.ports), voq % queues.ports));

const schedulerFor = (options, lag, deviceFill = false) =>
  createSnapshotScheduler(choosePolicy(options), {
    ports: PORTS,
    load: 0.5,
    seed: 1,
    mustDrain: true,
    lag,
    deviceFill,
  });

test('a period is planned from the queues of `lag` slots before, less the visits since', () => {
  const anyMatching = fc.record({
    inputs: fc.shuffledSubarray([0, 1, 2, -1, -1], { minLength: PORTS, maxLength: PORTS }),
    slots: fc.nat(7),
    rotates: fc.boolean(),
  });
  const anyPlans = fc.array(fc.array(anyMatching, { maxLength: 4 }), { minLength: 1 });
  const property = (script, plans, period, lag) => {
    const demands = [];
    const plan = (demand) => plans[demands.push(cellsIn(demand)) % plans.length];
    const scheduler = new SnapshotScheduler({
      policy: { plan },
      ports: PORTS,
      period,
      lag,
      deviceFill: false,
    });
    const closed = [];
    const onMatching = (_slot, schedule) => closed.push(voqsOf(schedule));
    const { records } = runEngine({
      ports: PORTS,
      scheduler,
      traffic: scripted(script),
      slots: 60,
      onMatching,
    });

    const count = (lists, voq) => lists.flat().filter((other) => other === voq).length;
    const expected = range(Math.ceil(60 / period)).map((index) => {
      const taken = Math.max(index * period - lag, 0);
      const before = records.slice(0, taken);
      const [came, left] = ['admitted', 'departures'].map((list) => before.map((record) => record[list]));
      const since = closed.slice(taken, index * period);
      return range(PORTS ** 2).map((voq) =>
        Math.max(count(came, voq) - count(left, voq) - count(since, voq), 0),
      );
    });
    expect(demands).toEqual(expected);
  };
  fc.assert(
    fc.property(anyScript(PORTS, 60), anyPlans, fc.integer({ min: 1, max: 12 }), fc.nat(30), property),
    SEEDED,
  );
});

test.for([
  { policy: 'stz', phases: '13,5,11' },
  { policy: 'batch', period: 7 },
  { policy: 'round-robin:hold=3', period: 10 },
  { policy: 'round-robin:hold=3', period: 10, reconfig: 2 },
  { policy: 'solstice', period: 30, reconfig: 2 },
])('%j drains any trace, and skipping idle slots changes nothing', async (options) => {
  const property = async (script, lag, deviceFill) => {
    const [every, busy] = await Promise.all(
      [false, true].map(async (skip) => {
        const scheduler = await schedulerFor(options, lag, deviceFill && !options.reconfig);
        const { records, engine } = runEngine({ ports: PORTS, scheduler, traffic: scripted(script), skip });
        const served = records.filter(({ departures }) => departures.length > 0);
        return { served, dark: scheduler.reconfig?.figures(engine.slot) };
      }),
    );
    expect(busy).toEqual(every);
  };
  await fc.assert(fc.asyncProperty(anyScript(PORTS, 15, 600), fc.nat(40), fc.boolean(), property), {
    ...SEEDED,
    numRuns: 25,
  });
});

describe('stz', () => {
  const planOf = (cells, d) => [
    ...new SnapshotStz({ b: 2 * d, d, s: 2 * d - 1 }).plan(queuesOf(cells), { start: 0 }),
  ];

  test('clears a demand in its largest line sum of slots within d, and rotates through the rest', () => {
    const property = (cells) => {
      const d = largestLineSum(cells) + 40;
      const left = [...cells];
      let [slot, held] = [0, 0];
      for (const { inputs, slots, rotates } of planOf(cells, d)) {
        slot += slots;
        if (rotates) continue;
        held += slots;
        expect(slot).toBeLessThanOrEqual(d);
        for (const voq of voqsOf(inputs)) left[voq] -= slots;
      }
      expect([slot, held, Math.max(...left) <= 0]).toEqual([2 * d, largestLineSum(cells), true]);
    };
    fc.assert(fc.property(anyMatrix(fc.integer({ min: 2, max: 8 }), 30), property), SEEDED);
  });

  test('spreads short words over the d slots', () => {
    const cells = range(256).map((voq) => (voq * voq + (voq >> 3)) % 11);
    const plan = planOf(cells, 20_000);
    expect(plan.length).toBeGreaterThan(3 * 9);
    for (let first = 0; first + 9 <= plan.length; first++) {
      expect(sum(plan.slice(first, first + 9).map(({ slots }) => slots))).toBeGreaterThan(
        20_000 / plan.length,
      );
    }
  });

  test('pads every port up to the busiest, and takes nothing away', () => {
    const property = (cells) => {
      const padded = cellsIn(padEvenly(queuesOf(cells)));
      const largest = largestLineSum(cells);
      expect([largestLineSum(padded), sum(padded)]).toEqual([largest, largest * Math.sqrt(cells.length)]);
      expect(padded.every((count, voq) => count >= cells[voq])).toBe(true);
    };
    fc.assert(fc.property(anyMatrix(fc.integer({ min: 2, max: 8 }), 30), property), SEEDED);
  });

  test('queues less than round-robin, and with fill about as little as iSLIP', async () => {
    const queueOf = async (options) => (await simulate({ slots: 60_000, ...options })).meanQueue;
    expect(await queueOf({ snapshots: true })).toBeLessThan(await queueOf({ policy: 'round-robin' }));
    expect(await queueOf({ snapshots: true, deviceFill: true })).toBeLessThan(
      1.2 * (await queueOf({ policy: 'islip' })),
    );
  });
});

test.for([{ policy: 'round-robin' }, { policy: 'round-robin:hold=7' }])(
  '%j is the same with snapshots, which it does not look at',
  async (options) => {
    const job = { ...options, ports: 5, slots: 5000 };
    const { snapshots, frame, lag, ...figures } = await simulate(job);
    expect(await simulate({ ...job, snapshots: true, lag: 33 })).toMatchObject({
      ...figures,
      frame: expect.any(Number),
    });
  },
);

test('a rotor is dark for the first slots of each turn, whatever the period', async () => {
  const job = {
    policy: 'round-robin:hold=20',
    reconfig: 3,
    load: 0.6,
    slots: 2300,
    snapshots: true,
    frame: 100,
  };
  const { frame, reconfigurations, darkShare, warnings } = await simulate(job);
  expect([frame, reconfigurations, darkShare]).toEqual([115, 100, 3 / 23]);
  expect(warnings).toEqual([expect.stringContaining('100 is raised to 115')]);
});

test('a period policy gets its matchings in order, cut at the end of the period or followed by open slots', () => {
  const plans = [
    [
      { inputs: [0, 1], slots: 2 },
      { inputs: [1, 0], slots: 9 },
    ],
    [{ inputs: [1, -1], slots: 3, rotates: true }],
  ];
  const policy = { period: 4, plan: (_demand, { start }) => plans[start / 4] };
  const schedulers = [
    new PeriodScheduler(policy, { ports: 2 }),
    new SnapshotScheduler({ policy, ports: 2, lag: 1, deviceFill: false }),
  ];
  for (const scheduler of schedulers) {
    const matchings = [];
    const onMatching = (_slot, schedule) => matchings.push(schedule.join());
    runEngine({ ports: 2, scheduler, traffic: scripted(new Map()), slots: 8, onMatching });
    expect(matchings).toEqual(['0,1', '0,1', '1,0', '1,0', '1,-1', '-1,1', '1,-1', '-1,-1']);
  }
});

test.for([
  [{ policy: 'islip' }, /islip needs the queues in every slot/],
  [{ policy: () => ({ schedule: () => [] }) }, /needs the queues in every slot/],
  [{ fill: true }, /use --device-fill/],
  [{ bounded: true }, /--bounded needs the queues in every slot/],
  [{ policy: 'batch', period: 5, reconfig: 5 }, /all dark/],
  [{ period: 1, lag: 1e7 }, /raise --period/],
])('%j is refused', async ([options, message]) => {
  await expect(simulate({ ...options, snapshots: true })).rejects.toThrow(message);
});

test.each([
  [{ period: 7 }, 7],
  [{ frame: 9 }, 9],
  [{ period: 7, frame: 9 }, 9],
  [{}, 1000],
])("a user's policy with %j plans %i slots at a time", async (length, expected) => {
  const asked = new Set();
  const plan = (_demand, { slots }) => {
    asked.add(slots);
    return [{ inputs: [0, 1], slots, rotates: true }];
  };
  await simulate({ ports: 2, slots: 2000, policy: () => ({ ...length, plan }) });
  expect([...asked]).toEqual([expected]);
});
