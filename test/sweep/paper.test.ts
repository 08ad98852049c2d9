import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { logSlope, pointOf } from '../../src/commands/sweep/points.js';
import { scratch } from '../support/cli.js';
import { IS_SHORT } from '../support/length.js';
import { sweepIn } from './support.js';

test('the fit finds the exponent of a power law, and leaves out unstable points', () => {
  const points = [8, 12, 64].map((n) => [n, 7 * n ** 2.5]);
  expect(logSlope([...points, [32, 0]])).toBeCloseTo(2.5, 12);
  expect(logSlope(points.slice(0, 1))).toBeNull();
});

test('seeds are averaged, and their margins add as squares', () => {
  const rows = [
    { meanQueue: 10, meanQueueMargin: 3, meanDelay: 1, meanDelayMargin: null, delayP99: 2 },
    { meanQueue: 20, meanQueueMargin: 4, meanDelay: 3, meanDelayMargin: 1, delayP99: 4 },
  ];
  expect(pointOf(rows)).toMatchObject({
    meanQueue: 15,
    meanQueueMargin: 2.5,
    meanDelay: 2,
    meanDelayMargin: null,
  });
});

test.skipIf(IS_SHORT)('sweep paper agrees with an independent simulator and with the theory', async () => {
  const cwd = scratch();
  const { stdout } = await sweepIn(cwd, 'paper --ports 8,16 --slots 60k --report paper.html --json');
  const { sizes, fits } = JSON.parse(stdout).paper;
  const known = [
    { b: 10_780, d: 10_728, proof: 71_200, maxweight: 44, limit: 52.5 },
    { b: 29_102, d: 28_747, proof: 420_400, maxweight: 192, limit: 232.5 },
  ];
  const error = (measured, expected) => Math.abs(measured / expected - 1);
  for (const [index, { b, d, proof, maxweight, limit }] of known.entries()) {
    const { ports, meanQueue, queueBound, maxweightLimit, events } = sizes[index];
    expect(error(meanQueue.proof, proof)).toBeLessThan(0.02);
    expect(error(meanQueue.maxweight, maxweight)).toBeLessThan(0.1);
    expect(error(meanQueue.bounded, maxweight)).toBeLessThan(0.15);
    // By Little's law: n - 1 cells a slot wait b/2 for their batch to close, and then about (1 - 1/n) b/2.
    expect(error(meanQueue.batch, (ports - 1) * b * (1 - 1 / (2 * ports)))).toBeLessThan(0.02);
    expect([queueBound, maxweightLimit]).toEqual([2 * ports * d + 2, limit]);
    expect(events.proof).toEqual({ periods: 7, withW: 0, withH: 0, withBacklog: 0 });
    expect(events.practical.withW).toBeGreaterThan(0);
  }
  expect(fits.proof.exponent).toBeCloseTo(Math.log2(420_400 / 71_200), 1);
  // c_d falls from 228 to 162, and ln n rises by a third.
  expect(fits.proof.reducedExponent).toBeCloseTo(Math.log2(420_400 / 71_200 / (162 / 228) / (4 / 3)), 1);
  expect(readFileSync(join(cwd, 'paper.html'), 'utf8')).toContain('download="paper-growth.svg"');
});
