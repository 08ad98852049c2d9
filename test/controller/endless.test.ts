import { once } from 'node:events';
import { expect, test } from 'vitest';
import { openLink } from '../../src/commands/device/open-link.js';
import { run, simulate } from '../../src/commands/library.js';
import { resolve } from '../../src/commands/options/resolve.js';
import { prepareScenario } from '../../src/commands/scenario.js';
import { Connection } from '../../src/control/controller/connection.js';
import { Controller } from '../../src/control/controller/controller.js';
import { handshake } from '../../src/control/controller/handshake.js';
import { LinePort } from '../../src/control/controller/line-port.js';
import { start } from '../support/cli.js';
import { figuresOf } from '../support/runs.js';

test('at a slot rate, a duration is so many slots', async () => {
  const job = { ports: 4, source: 'onboard' };
  const result = await run({ ...job, slotRate: 10_000, duration: 0.3 });
  expect(result).toMatchObject(figuresOf(await simulate({ ...job, slots: 3000 })));
  expect(result.failure).toBeUndefined();
});

test.for([{}, { slotRate: 50_000 }])(
  'with %j, a run that the wire holds back still ends on time',
  async (flags) => {
    const { device, slots } = await run({ ports: 4, duration: 0.4, ...flags });
    expect(device).toMatchObject({ agreed: true, slots });
    expect(device.cycles / device.clockHz).toBeGreaterThan(0.3);
    expect(device.cycles / device.clockHz).toBeLessThan(0.45);
  },
);

test('a duration does not go with --slots, and must be a time', async () => {
  await expect(run({ duration: 1, slots: 10 })).rejects.toThrow('give --duration or --slots, not both');
  await expect(run({ duration: 0 })).rejects.toThrow('--duration');
});

test('Ctrl-C is the normal end of a run for ever', async () => {
  const { child, done } = start(['run', '--duration', 'forever', '--ports', 4, '--departures', '-']);
  await once(child.stdout, 'data');
  child.kill('SIGINT');
  const { code, stdout, stderr } = await done;
  expect(stdout + stderr).toMatch(/agreed/);
  expect(code).toBe(0);
});

test('what a run for ever holds does not grow', async () => {
  const held = [];
  const { controller } = await startAt(0, {
    source: 'onboard',
    constants: 'proof',
    slots: Number.MAX_SAFE_INTEGER,
  });
  await controller.run(() => {
    if (controller.confirmed > 40_000 * (held.length + 1)) held.push(sizeOf(controller));
    return held.length === 5;
  });
  // The plots' series are still filling up to their fixed size.
  expect(held[4]).toBeLessThan(1.1 * held[1]);
});

const WRAPS = [2 ** 31, 2 ** 32];
const JOBS = [
  { policy: 'stz', phases: { b: 128, d: 80, s: 112 }, source: 'onboard' },
  { policy: 'maxweight', source: 'host', deviceFill: true },
  { policy: 'islip', source: 'ports', lag: 8 },
];

test.for(WRAPS.flatMap((wrap) => JOBS.map((job) => [wrap, job])))(
  'every counter passes %i in a run of %j, and the figures are those of a run that starts low',
  async ([wrap, job]) => {
    const figures = async (first) => {
      const { controller, scenario, connection } = await startAt(first, {
        ...job,
        slots: first + 1200,
        warmup: first,
      });
      expect(await controller.run()).toBeUndefined();
      const { slot, cycle, arrived, served } = connection.status;
      const { meanQueue, meanDelay, delay, voqs } = scenario.finish();
      const counts = [slot, cycle, arrived, served].map((count) => count - first);
      return { counts, meanQueue, meanDelay, delay, voqs };
    };
    const high = await figures(wrap - 512);
    expect(Math.min(...high.counts)).toBeGreaterThan(512);
    expect(high).toEqual(await figures(2 ** 16 - 512));
  },
);

/** A controller and a model that are as if they had run `first` slots with no cell, with every count at `first`. */
async function startAt(first, options) {
  const settings = resolve('simulate', { ports: 4, ...options });
  const scenario = await prepareScenario(settings);
  const openIngress = async () => await prepareScenario(settings);
  const link = await openLink(
    { kind: 'emulated', engine: 'model', options: { baud: 3e6, deviceFill: options.deviceFill } },
    4,
    { openIngress },
  );
  const port = new LinePort(link);
  const connection = new Connection(port, await handshake(port, 1));
  const controller = new Controller(connection, scenario);
  if (first === 0) return { controller };

  const { counters } = link.emulator.engine.bench.device;
  connection.status = {};
  for (const name of ['slot', 'cycle', 'arrived', 'served', 'dropped', 'waits']) {
    counters[name] = first | 0;
    connection.status[name] = first;
  }
  // A status from before the jump must not be read after it.
  for (const end = link.now() + 5; link.now() < end; ) await link.read(end);
  const { checker, planner, reported } = controller.wordSource;
  Object.assign(planner.engine, { slot: first, settled: first });
  Object.assign(checker.expected, { arrived: first, served: first, dropped: first });
  checker.unconfirmed.firstSlot = checker.slotsInWords = controller.slotsInWords = first;
  if (reported) reported.known = first;
  scenario.statistics.onIdle(0, first);
  return { controller, scenario, connection };
}

/** The entries of all the arrays and maps that can be reached from `value`, not counting the emulator's. */
function sizeOf(value, seen = new Set()) {
  if (typeof value !== 'object' || value === null || seen.has(value) || value.emulator) return 1;
  seen.add(value);
  if (ArrayBuffer.isView(value)) return value.length / 1000;
  const parts = value instanceof Map ? [] : Object.values(value);
  return parts.reduce((sum, part) => sum + sizeOf(part, seen), 1);
}
