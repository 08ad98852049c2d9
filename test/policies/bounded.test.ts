import fc from 'fast-check';
import { expect, test } from 'vitest';
import { simulate } from '../../src/commands/library.js';
import { VirtualSwitch } from '../../src/switch/virtual-switch.js';
import { xbarctlJson } from '../support/cli.js';
import { shortOrFull } from '../support/length.js';
import { anyScript, cellList, isMatching, range } from '../support/switch.js';
import { CROSSBAR_POLICIES, play, ports } from './support.js';

const servesNothing = ({ ports }) => ({ schedule: () => Array(ports).fill(-1) });

/** The slots in which each VOQ's cells left, in order. */
const leavingSlots = (served) =>
  range(ports * ports).map((voq) =>
    served.filter(({ departures }) => departures.includes(voq)).map(({ slot }) => slot),
  );

// With the same arrivals, a VOQ is never longer just if its k-th cell never leaves later.
test.each([...CROSSBAR_POLICIES, ['a policy that serves nothing', servesNothing]])(
  'no VOQ is ever longer than under stz: %s',
  async (_, policy) => {
    await fc.assert(
      fc.asyncProperty(anyScript(ports, 30, 40), fc.nat(3), async (script, lag) => {
        const { served } = await play({ policy, bounded: true }, script, { lag });
        expect((await play({ policy, bounded: true }, script, { lag, skip: true })).served).toEqual(served);
        const limits = leavingSlots((await play({ policy: 'stz' }, script, { lag })).served);
        const inTime = leavingSlots(served).map(
          (slots, voq) => slots.filter((slot, k) => slot <= limits[voq][k]).length,
        );
        expect(inTime).toEqual(limits.map(({ length }) => length));
        expect(served.every(({ departures }) => isMatching(departures, ports))).toBe(true);
      }),
      { seed: 1, numRuns: 20 },
    );
  },
);

test('a policy that serves nothing becomes stz, and its result carries the bound', async () => {
  const { meanQueue, phases, queueBound } = await simulate({ ports: 5, slots: 5000, warmup: 0 });
  const bounded = await simulate({ ports: 5, slots: 5000, warmup: 0, policy: servesNothing, bounded: true });
  expect(bounded).toMatchObject({ meanQueue, phases, queueBound, bounded: true });
});

test('the policy sees the forced ports as empty', async () => {
  const seen = new Map();
  const policy = () => ({
    schedule(slot, queues) {
      seen.set(slot, [queues.total, ...range(9).map((voq) => queues.length(Math.floor(voq / 3), voq % 3))]);
      return [-1, -1, -1];
    },
  });
  // In slot 5 round-robin begins, and serves input 0 for output 0.
  await play({ policy, bounded: true }, new Map([[0, [0, 1, 3, 5]]]), { slots: 6 });
  expect(seen.get(4)).toEqual([4, 1, 1, 0, 1, 0, 1, 0, 0, 0]);
  expect(seen.get(5)).toEqual([1, 0, 0, 0, 0, 0, 1, 0, 0, 0]);
});

test.each(shortOrFull([8, 16], [8, 16, 32]))(
  'maxweight queues at most a tenth more for it on %i ports',
  async (size) => {
    const queue = async (policy) =>
      (await xbarctlJson('simulate', '--ports', size, '--slots', '60k', '--policy', policy)).meanQueue;
    expect(await queue('maxweight:bounded')).toBeLessThan(1.1 * (await queue('maxweight')));
  },
);

test('a virtual queue that is never served stops short of 32 bits', () => {
  const virtual = new VirtualSwitch(2, { schedule() {} });
  virtual.queues.lengths[0] = virtual.queues.total = 2 ** 29 - 1;
  for (const slot of range(3)) virtual.arrived(slot, cellList([0, 1]));
  expect([...virtual.queues.lengths]).toEqual([2 ** 29, 3, 0, 0]);
});
