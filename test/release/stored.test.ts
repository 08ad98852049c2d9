import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { IS_SHORT, sampled } from '../support/length.js';
import { savedRuns } from '../sweep/support.js';
import { breaks, first, missingRelease, released, today, userFolder } from './support.js';

const JOBS = [
  '--ports 4 --slots 300 --guard 5 --error-rate 1e-3',
  '--ports 4 --slots 3k --source onboard --constants proof --slot-rate 50k',
  '--ports 3 --slots 300 --source ports --lag 30 --policy islip',
];
const LATER_JOBS = [
  '--ports 4 --slots 400 --source ports --snapshots --device-fill --policy solstice --frame 50 --error-rate 1e-4',
  '--ports 4 --slots 300 --snapshots --policy eclipse --frame 50 --reconfig 2',
  '--ports 4 --source packets --trace fixtures/racks.pcap --until 200us --policy islip',
  '--ports 4 --source packets --trace fixtures/racks.pcap --until 200us --snapshots --device-fill',
];

const SWEEPS = [
  [first, '--policy stz,stz:fill,islip:iterations=1 --seed 1,2'],
  [
    released,
    '--policy solstice:frame=40,eclipse,./frames.mjs:period=5 --frame 60 --reconfig 1,3 --snapshots',
  ],
];

describe.skipIf(missingRelease())('what a release stored', () => {
  test.each(
    sampled([
      ...JOBS.map((job) => [first.name, job, first]),
      ...LATER_JOBS.map((job) => [released.name, job, released]),
    ]),
  )("%s's wire log of run %s passes verify", async (_, job, release) => {
    const cwd = userFolder();
    await release.json(`run ${job} --record wire.log`, { cwd });
    const [then, now] = await Promise.all(
      [release, today].map(({ json }) => json('verify wire.log', { cwd })),
    );
    expect(then.passed).toBe(true);
    expect(breaks(then, now)).toEqual([]);
  });

  test.each(sampled(SWEEPS))(
    'a half-done sweep of $name ends as that release would have ended it',
    async (release, axes) => {
      const cwd = userFolder();
      const sweep = `sweep ${axes} --ports 4 --slots 2k --jobs 1`;
      // With no --out, the folder is named after the settings, and today's command must find it.
      const { out } = await release.json(`${sweep} --shard 1/2`, { cwd });
      const half = savedRuns(cwd, out);
      const [then, now] = await Promise.all([
        release.json(`${sweep} --out straight`, { cwd }),
        today.json(sweep, { cwd }),
      ]);

      expect(half).toHaveLength(3);
      expect(savedRuns(cwd, out)).toEqual(expect.arrayContaining(half));
      expect(readdirSync(join(cwd, out, 'runs'))).toEqual(readdirSync(join(cwd, 'straight/runs')));
      expect(breaks(then, now)).toEqual([]);
      const rows = (folder) =>
        Papa.parse(readFileSync(join(cwd, folder, 'results.csv'), 'utf8'), { header: true }).data;
      expect(breaks(rows('straight'), rows(out))).toEqual([]);
    },
  );

  test.skipIf(IS_SHORT)(
    "the first release's shards of the paper's sweep merge, and one of them is resumed",
    async () => {
      const cwd = userFolder();
      const sweep = 'sweep paper --ports 3,4 --periods 4 --slots 2k --jobs 1';
      const [{ out }] = await Promise.all([
        first.json(`${sweep} --shard 1/2`, { cwd }),
        first.json(`${sweep} --shard 2/2 --out other`, { cwd }),
      ]);
      const [then, merged] = await Promise.all(
        [first, today].map(({ json }, k) => json(`sweep merge ${out} other --out merged${k}`, { cwd })),
      );
      expect(breaks(then, merged)).toEqual([]);

      // Today's sweep may measure more policies.
      const half = savedRuns(cwd, out);
      const resumed = await today.json(sweep, { cwd });
      expect(savedRuns(cwd, out)).toEqual(expect.arrayContaining(half));
      expect(resumed.runs).toEqual(
        expect.arrayContaining(then.runs.map((run) => expect.objectContaining(run))),
      );
      const joined = await today.json(`sweep merge other ${out} --out joined`, { cwd });
      expect(joined.runs).toEqual(resumed.runs);
    },
  );
});
