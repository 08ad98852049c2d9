import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { simulate } from '../../src/commands/library.js';
import { DarkMeter } from '../../src/switch/dark-meter.js';
import { readWireLog } from '../../src/wire/link/wire-log.js';
import { decodeCommand } from '../../src/wire/protocol/commands.js';
import { decodeWord, inputAt } from '../../src/wire/protocol/words.js';
import { first, missingRelease } from '../release/support.js';
import { scratch, xbarctlJson } from '../support/cli.js';
import { sampled } from '../support/length.js';
import { expectRunEqualsSimulation } from '../support/runs.js';
import { anyScript, range } from '../support/switch.js';
import { byLot, CROSSBAR_POLICIES, play, ports, reconfigurationsIn } from './support.js';

describe.each(CROSSBAR_POLICIES)('%s', (_, policy) => {
  test('is dark for D slots before every reconfiguration, counts them, and drains any trace', async () => {
    await fc.assert(
      fc.asyncProperty(anyScript(ports, 10, 100), fc.nat(7), fc.nat(2), async (script, reconfig, lag) => {
        const { served, matchings, scheduler, slots } = await play({ policy, reconfig }, script, { lag });
        const changes = reconfigurationsIn(matchings);
        expect(changes.filter(({ openBefore }) => openBefore < reconfig)).toEqual([]);
        expect(served.flatMap(({ departures }) => departures).sort()).toEqual(
          [...script.values()].flat().sort(),
        );
        expect(scheduler.reconfig.figures(slots)).toEqual({
          reconfigurations: changes.length,
          darkShare: slots && (changes.length * reconfig) / slots,
        });
        expect((await play({ policy, reconfig }, script, { lag, skip: true })).served).toEqual(served);
      }),
      { seed: 1, numRuns: 25 },
    );
  });

  test('serves at --reconfig 0 what it serves without', async () => {
    const [script] = fc.sample(
      anyScript(ports, 30, 40).filter(({ size }) => size > 20),
      { seed: 2 },
    );
    expect((await play({ policy, reconfig: 0 }, script)).served).toEqual(
      (await play({ policy }, script)).served,
    );
  });
});

test('the matching that was asked for runs after the dark slots, and reopening a crosspoint costs none', async () => {
  const [open, straight, part, crossed] = [
    [-1, -1, -1],
    [0, 1, 2],
    [0, -1, -1],
    [1, -1, -1],
  ];
  const wishes = [straight, part, straight, crossed, part];
  const policy = () => ({ schedule: (slot) => (slot === 0 ? open : wishes.shift()) });
  const { matchings } = await play({ policy, reconfig: 2 }, new Map([[0, [2]]]), { slots: 12 });
  expect(matchings).toEqual([
    open,
    open,
    open,
    straight,
    part,
    straight,
    open,
    open,
    crossed,
    open,
    open,
    part,
  ]);
});

test('a rotor switch changes once a turn', async () => {
  const result = await simulate({
    policy: 'round-robin:hold=80',
    reconfig: 20,
    load: 0.7,
    slots: 10_100,
    seed: 3,
  });
  // The switch is empty in slot 0, so the first turn is dark from slot 1.
  expect(result).toMatchObject({ reconfigurations: 101, darkShare: 0.2, warnings: [] });
  expect(await simulate({ slots: 10 })).toMatchObject({
    reconfig: null,
    reconfigurations: null,
    darkShare: null,
  });
});

test('only the slots that have run are counted', () => {
  const meter = new DarkMeter(10);
  for (let turn = 0; turn < 5000; turn++) meter.plan(20 * turn);
  meter.advance(70_000);
  expect(meter.figures(80_004)).toEqual({ reconfigurations: 4001, darkShare: 40_004 / 80_004 });
});

describe('on a device', () => {
  const job = { ports: 4, load: 0.5, reconfig: 5, slots: 400 };

  /** What the words of a wire log set the crossbar to, slot by slot. */
  function matchingsSent(log) {
    const frames = [...readWireLog(log)]
      .filter(({ direction }) => direction === '>')
      .map(({ line }) => decodeCommand(line));
    const words = new Map(
      frames.filter((frame) => frame?.type === 'W').map(({ seq, body }) => [seq, decodeWord(body)]),
    );
    return [...words.values()].flatMap((word) =>
      range(word.slots).map((step) => range(job.ports).map((output) => inputAt(word, step, output))),
    );
  }

  async function expectDarkOnTheWire(options, device) {
    const record = join(scratch(), 'wire.log');
    const result = await expectRunEqualsSimulation({ ...job, ...options }, { record, ...device });
    const changes = reconfigurationsIn(matchingsSent(record));
    expect(changes.filter(({ openBefore }) => openBefore < job.reconfig)).toEqual([]);
    // The run may end in the dark.
    expect([0, 1]).toContain(result.reconfigurations - changes.length);
    expect(changes.length).toBeGreaterThan(4);
  }

  test.each([
    { policy: 'solstice' },
    { policy: 'eclipse', source: 'onboard' },
    { policy: 'round-robin:hold=12', source: 'onboard' },
    { policy: 'adaptive-maxweight', source: 'ports', lag: 30 },
    { policy: byLot, source: 'onboard', load: 0.05 },
  ])('the words are dark too, and serve what simulate serves: %o', (options) => expectDarkOnTheWire(options));

  test('a trace with long gaps', async () => {
    const trace = join(scratch(), 'gaps.csv');
    writeFileSync(
      trace,
      `slot,input,output\n${range(8)
        .map((k) => `${k * 5003},${k % 3},${k % 4}\n`)
        .join('')}`,
    );
    await expectDarkOnTheWire({ policy: 'round-robin:hold=3', trace, load: undefined, slots: undefined });
  });

  test.skipIf(missingRelease())('released gateware', async () => {
    const { child, output, done } = first.start('emulate --listen 0 --ports 4 --baud 3M --json');
    onTestFinished(() => child.kill('SIGINT') && done);
    await once(child.stdout, 'data');
    await expectDarkOnTheWire({ policy: 'eclipse' }, { device: JSON.parse(output.stdout).device });
  });
});

describe('on 8 ports at load 0.7 with 20 dark slots', () => {
  const job = { ports: 8, load: 0.7, reconfig: 20, slots: 60_000 };

  test.each(sampled(['uniform', 'log-diagonal']))(
    'the policies made for it are stable on %s, and maxweight is not',
    async (traffic) => {
      for (const policy of ['solstice', 'eclipse', 'adaptive-maxweight', 'maxweight']) {
        const flags = Object.entries({ ...job, traffic, policy }).flatMap(([name, value]) => [
          `--${name}`,
          value,
        ]);
        const { unstable, served, arrived, warnings } = await xbarctlJson('simulate', ...flags);
        const keepsUp = policy !== 'maxweight';
        expect([policy, !unstable, served > 0.98 * arrived, warnings.length === 0]).toEqual([
          policy,
          keepsUp,
          keepsUp,
          keepsUp,
        ]);
      }
    },
  );

  test.each(['islip', 'stz', 'round-robin:hold=40', 'eclipse:frame=60'])(
    '%s is warned of',
    async (policy) => {
      const { warnings } = await simulate({ ...job, policy, slots: 2000 });
      expect(warnings[0]).toMatch(
        /too often .* solstice, eclipse and adaptive-maxweight can, .* round-robin:hold=77$/,
      );
    },
  );
});

test.each([
  [{ reconfig: -1 }, '--reconfig must be from 0'],
  [{ reconfig: 5, bounded: true }, 'give --bounded or --reconfig'],
  [{ reconfig: 5, policy: 'output-queued' }, '--reconfig needs a crossbar'],
  [{ reconfig: 5, policy: 'solstice:frame=5' }, 'would be all dark'],
])('%o is refused', (options, message) => expect(simulate(options)).rejects.toThrow(message));
