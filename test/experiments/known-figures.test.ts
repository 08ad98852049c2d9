// Whole runs against figures from formulas and from other simulators. They use the built command, for speed.
import { expect, test } from 'vitest';
import { xbarctlJson } from '../support/cli.js';
import { sampled, shortOrFull } from '../support/length.js';

const simulate = (flags) => xbarctlJson('simulate', ...flags.split(' '));
const error = (measured, known) => Math.abs(measured / known - 1);

test.each([[8, 10_780, 71_200], [16, 29_102, 420_400], ...shortOrFull([], [[32, 110_017, 2_699_000]])])(
  "stz with the proof's constants on %i ports",
  async (ports, b, meanQueue) => {
    const result = await simulate(`--ports ${ports} --constants proof --slots ${8 * b} --warmup ${2 * b}`);
    expect(error(result.meanQueue, meanQueue)).toBeLessThan(0.02);
    expect(result.maxQueue).toBeLessThan(result.queueBound);
    expect(result).toMatchObject({
      unstable: false,
      periods: { count: 7, withW: 0, withH: 0, withBacklog: 0 },
    });
  },
);

// Other simulators let a cell leave in the slot in which it arrives, so their delays are one less.
test.each(
  sampled([
    ['islip', 9.62],
    ['islip --iterations 1', 112],
    ['maxweight', 4.58],
    ['output-queued', ((15 / 16) * 0.9) / (2 * (1 - 0.9))],
  ]),
)('the mean delay of %s on 16 ports at uniform load 0.9', async (policy, delay) => {
  const result = await simulate(`--ports 16 --traffic uniform --load 0.9 --slots 300k --policy ${policy}`);
  expect(error(result.meanDelay, delay + 1)).toBeLessThan(0.03);
  // Little's law.
  expect(error(result.meanQueue, 16 * 0.9 * result.meanDelay)).toBeLessThan(0.005);
  expect(result.unstable).toBe(false);
});

test.each(shortOrFull([16], [16, 32]))('stz --fill queues no more than iSLIP on %i ports', async (ports) => {
  const filled = await simulate(`--ports ${ports} --slots 100k --warmup 20k --fill`);
  const islip = await simulate(`--ports ${ports} --slots 100k --warmup 20k --policy islip`);
  expect(filled.arrived).toBe(islip.arrived);
  expect(filled.meanQueue).toBeLessThanOrEqual(islip.meanQueue);
});

test('one iteration of PIM is flagged as unstable just above its limit of 64% on 16 ports', async () => {
  const at = (load) => simulate(`--ports 16 --traffic uniform --policy pim --iterations 1 --load ${load}`);
  expect(await at(0.66)).toMatchObject({
    unstable: true,
    confidence95: { meanQueue: null, meanDelay: null },
  });
  expect((await at(0.6)).unstable).toBe(false);
});
