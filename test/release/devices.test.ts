import { describe, expect, test } from 'vitest';
import { sampled } from '../support/length.js';
import { breaks, emulate, first, MEASURED, missingRelease, released, today } from './support.js';

const JOBS = [
  '--slots 400',
  '--slots 2k --source onboard --constants proof --guard 2',
  '--slots 300 --source ports --lag 40 --policy islip',
];
const LATER_JOBS = [
  '--slots 400 --source ports --snapshots --device-fill --lag 40 --policy solstice --frame 50',
  '--slots 2k --source onboard --snapshots --lag 100',
  '--slots 300 --device-fill --guard 2',
];
const FEATURES = '--snapshots --device-fill';

/** Several tests ask for the same job. */
const simulations = new Map();

/** The device's own checks pass, and the cells fare as in the release's `simulate`. */
async function expectDriven(host, device, job, release) {
  const words = `simulate --ports 4 ${job.replace(' --guard 2', '')}`;
  const key = `${release.name} ${words}`;
  if (!simulations.has(key)) simulations.set(key, release.json(words));
  const { load, traffic, ...simulated } = await simulations.get(key);
  const ran = await host.json(`run --device ${device} ${job}`);
  expect(ran.device).toMatchObject({ agreed: true, slots: simulated.slots });
  // A host that sees only snapshots has the device's counts, and estimates the rest.
  const { arrived, served, queued } = simulated;
  const known = job.includes('ports --snapshots') ? { arrived, served, queued } : simulated;
  expect(breaks(known, ran, MEASURED)).toEqual([]);
}

describe.skipIf(missingRelease())('across versions', () => {
  test.each(
    sampled([
      ["the first host drives today's device", first, today, '', JOBS],
      ['and one built with snapshots and fill', first, today, FEATURES, JOBS.slice(-1)],
      ["today's host drives the first device", today, first, '', JOBS],
      [
        "the latest host drives today's device, with snapshots and fill",
        released,
        today,
        FEATURES,
        LATER_JOBS,
      ],
      [
        "today's host drives the latest device, with snapshots and fill",
        today,
        released,
        FEATURES,
        LATER_JOBS,
      ],
    ]),
  )('%s', async (_, host, version, features, jobs) => {
    const { device } = await emulate(version, features);
    expect(await host.json(`probe --device ${device}`)).toMatchObject({ passed: true, protocol: 1 });
    for (const job of jobs) await expectDriven(host, device, job, host === today ? version : host);
  });

  test("today's host makes the first device a slow switch", async () => {
    const { device } = await emulate(first);
    const job = '--ports 4 --slots 600 --load 0.5 --policy islip --reconfig 2';
    const [simulated, ran] = await Promise.all([
      today.json(`simulate ${job}`),
      today.json(`run --device ${device} ${job}`),
    ]);
    expect(simulated.reconfigurations).toBeGreaterThan(0);
    expect(breaks(simulated, ran, /^options/)).toEqual([]);
  });

  test.each(sampled(['--snapshots', '--device-fill']))(
    'the first device lacks %s, and the host says how to add it',
    async (flag) => {
      const { device } = await emulate(first);
      const { code, stderr } = await today.start(`run --device ${device} ${flag}`).done;
      expect([code, stderr]).toEqual([2, expect.stringMatching(new RegExp(`bitstream.* ${flag}`))]);
    },
  );

  test('emulate announces the same fields', async () => {
    expect(breaks(await emulate(released), await emulate(today), /^device$/)).toEqual([]);
  });
});
