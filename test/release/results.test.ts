import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { IS_SHORT, sampled } from '../support/length.js';
import { breaks, MEASURED, missingRelease, released, today, userFolder } from './support.js';

const LOGS = '--arrivals in.csv --departures out.csv';

/** Runs a command under both versions, and compares its JSON and the CSV files that it names. */
async function expectKept(words, loose, env = process.env) {
  const [then, now] = await Promise.all(
    [released, today].map(async (version) => {
      const cwd = userFolder();
      const result = await version.json(words, { cwd, env });
      const names = words.match(/\b(in|out|done|schedule|calls)\.csv/g) ?? [];
      return { result, files: names.map((name) => readFileSync(join(cwd, name), 'utf8').split('\n')) };
    }),
  );
  expect([...breaks(then.result, now.result, loose), ...breaks(then.files, now.files)].slice(0, 10)).toEqual(
    [],
  );
}

describe.skipIf(missingRelease())('as in the release', () => {
  test.each(
    sampled([
      'plan --ports 16 --constants proof',
      'plan --load 0.95 --phases 900,200,850',
      'simulate --ports 4',
      `simulate --ports 5 --slots 2k --fill --traffic hotspot --seed 7 ${LOGS}`,
      'simulate --slots 2k --policy batch --traffic diagonal --constants 6,3,4 --warmup 100',
      'simulate --slots 2k --policy maxweight --traffic log-diagonal --load 0.9',
      'simulate --slots 2k --policy islip --iterations 2 --traffic bursty --burst 8 --source ports --lag 5',
      'simulate --slots 2k --policy pim --traffic uniform --seed 3',
      'simulate --slots 2k --policy round-robin --source onboard',
      'simulate --slots 2k --policy output-queued --ports 40',
      'simulate --slots 2k --policy ./examples/oldest-port-first.mjs',
      `simulate --trace fixtures/racks.pcap --policy islip ${LOGS}`,
      'simulate --trace fixtures/cells.csv',
      'trace info fixtures/racks.pcap --host-map fixtures/racks-hosts.csv --line-rate 1G --cell-bytes 128',
      'trace info fixtures/flows-coflow.txt',
      'trace convert fixtures/packets.csv --out out.csv',
      'trace convert fixtures/flows-ns3.txt --slots 2k --out out.csv',
      'trace convert fixtures/flows-htsim.cm --slots 2k --out out.csv',
      'trace convert fixtures/flow-sizes.txt --slots 2k --seed 2 --out out.csv',
      'trace convert fixtures/matrix.csv --slots 2k --out out.csv',
      'verify fixtures/protocol/wire-v1.log',
      'simulate --slots 2k --policy solstice --frame 60 --reconfig 2 --schedule schedule.csv',
      'simulate --slots 2k --policy eclipse:frame=50 --snapshots --lag 20 --device-fill',
      'simulate --ports 4 --slots 2k --snapshots --source ports --lag 30',
      'simulate --trace fixtures/flows-coflow.txt --slots 3k --policy lpf --line-rate 1G --completions done.csv',
      'simulate --trace fixtures/racks.pcap --assign balanced --until 1ms --policy ocf --completions done.csv',
      'simulate --slots 500 --policy ./slots.mjs:period=7',
      'simulate --slots 500 --policy ./frames.mjs:period=5 --reconfig 1 --schedule schedule.csv',
      'simulate --slots 500 --policy ./frames.mjs:frame=40:period=5 --snapshots --lag 9',
      'simulate --slots 500 --policy ./frames.mjs --frame 32',
      'simulate --slots 500 --policy ./examples/oldest-cell-first.ts --bounded',
    ]),
  )('%s', (words) => expectKept(words));

  test.each(
    sampled([
      `run --ports 4 --slots 400 --guard 3 --latency 2 --error-rate 1e-4 ${LOGS}`,
      'run --ports 4 --slots 3k --source onboard --constants proof --baud 3M --slot-rate 50k',
      'run --ports 4 --slots 400 --source ports --lag 30 --policy islip',
      'run --ports 4 --slots 600 --source ports --snapshots --device-fill --lag 40 --policy solstice --frame 50',
      'run --ports 4 --slots 300 --policy ./frames.mjs --reconfig 2 --schedule schedule.csv',
    ]),
  )('%s', (words) => expectKept(words, MEASURED));

  test('the calls of a driver', () =>
    expectKept(
      'run --ports 3 --slots 200 --policy round-robin:hold=5 --reconfig 1 --driver ./driver.mjs --device calls.csv --baud 9600 --driver-timeout 60s',
      /^driver\.(seconds|late|worstLateMs)/,
    ));

  test.skipIf(IS_SHORT)('a sweep of the other policies, with and without --reconfig', () =>
    expectKept(
      'sweep --ports 4 --slots 600 --reconfig 0,2 --jobs 1 --policy max-size,ilqf,wavefront,serena,qps-serena,adaptive-maxweight,eclipse',
    ),
  );

  test('the fields of timing', () =>
    expectKept(
      'timing --ports 4 --slots 200 --slot-rate 100',
      /^(maxSlotRate|safe|modelLimit|limit|host\.|stalls\.|phaseTiming|run\.)/,
    ));

  test('the fields of probe', async () => {
    const words = 'probe --device model --ports 4 --snapshots --device-fill';
    const [then, now] = await Promise.all([released, today].map((version) => version.json(words)));
    const checks = then.checks.map(({ name }) => now.checks.find((check) => check.name === name));
    expect(breaks(then, { ...now, checks }, /^roundTripMs/)).toEqual([]);
    await expectKept('probe', /^serialPorts/);
  });

  test('the fields of bitstream', async () => {
    const noTools = { PATH: '' };
    await expectKept(
      'bitstream --board arty --ports 12 --baud 3M --snapshots --out project',
      /^sources/,
      noTools,
    );
    // The release was wrong to give the wrapper 32 bits of tuser.
    await expectKept(
      'bitstream --board netfpga-sume --packets --device-fill --out core',
      /^(sources|fabric\.userBits)/,
      noTools,
    );
  });
});
