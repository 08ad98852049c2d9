import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { simulate } from '../../src/commands/library.js';
import { readConfig } from '../../src/commands/options/config.js';
import { repeatable } from '../../src/commands/options/repeat.js';
import { packagePath } from '../../src/support/package.js';
import { scratch, start } from '../support/cli.js';
import { sampled } from '../support/length.js';

async function json(cwd, words) {
  const { code, stdout, stderr } = await start([...words.split(' '), '--json'], { cwd }).done;
  expect(code, stderr).toBe(0);
  return JSON.parse(stdout);
}

function read(command, text, warnings = []) {
  const path = join(scratch(), 'job.yaml');
  writeFileSync(path, text);
  return readConfig(command, path, (message) => warnings.push(message));
}

describe('a result repeats from its own JSON, saved in another folder', () => {
  test.each(
    sampled([
      'run --ports 4 --slots 400 --error-rate 1e-3 --latency 2ms --seed 5 --record wire.log',
      'run --ports 4 --source onboard --snapshots --frame 2k --slot-rate 100k --duration 50ms --baud 3M',
      'simulate --trace racks.pcap --policy mine.mjs:bounded --until 1ms',
      'sweep --ports 3,4 --load 0.5 --policy islip:iterations=1,stz --slots 500 --jobs 1',
      'plan --ports 12 --constants 6,3,4',
    ]),
  )('%s', async (words) => {
    const cwd = scratch();
    copyFileSync(packagePath('fixtures/racks.pcap'), join(cwd, 'racks.pcap'));
    copyFileSync(packagePath('examples/oldest-port-first.mjs'), join(cwd, 'mine.mjs'));
    const first = await json(cwd, words);
    if (words.includes('--error-rate')) expect(first.link.retransmits).toBeGreaterThan(0);
    expect(first.options).not.toHaveProperty('record');
    mkdirSync(join(cwd, 'results'));
    writeFileSync(join(cwd, 'results/first.json'), JSON.stringify(first));
    expect(await json(cwd, `${words.split(' ')[0]} --config results/first.json`)).toEqual(first);
  });
});

test('flags win over the file, under an old name too, and its paths are relative to it', async () => {
  const cwd = scratch();
  mkdirSync(join(cwd, 'lab'));
  copyFileSync(packagePath('fixtures/cells.csv'), join(cwd, 'lab/cells.csv'));
  writeFileSync(
    join(cwd, 'lab/job.yml'),
    'trace: cells.csv\npolicy: solstice\nperiod: 50\nseed: 3\nsnapshots: true\n',
  );
  expect(await json(cwd, 'simulate --config lab/job.yml --seed 4 --frame 20')).toMatchObject({
    policy: 'solstice',
    traffic: 'trace',
    seed: 4,
    frame: 20,
  });
});

test('values take units, lists and ranges, as flags do', () => {
  expect(read('run', 'baud: 3M\nlatency: 16ms\nduration: forever\ndeviceFill: true\nlag:\n')).toEqual({
    baud: 3e6,
    latency: 16,
    duration: 'forever',
    deviceFill: true,
  });
  expect(
    read('sweep', '{"ports": [4, "8..9"], "policy": ["stz:constants=4,2,3", "islip"], "load": 0.5}'),
  ).toEqual({
    ports: [4, 8, 9],
    policy: ['stz:constants=4,2,3', 'islip'],
    load: [0.5],
  });
});

test("another command's option is ignored with a warning", () => {
  const warnings = [];
  expect(read('simulate', 'ports: 4\nbaud: 3M\n', warnings)).toEqual({ ports: 4 });
  expect(warnings).toEqual([expect.stringMatching(/line 2: simulate has no --baud, so it was ignored/)]);
});

test.each([
  ['ports: 4\nslot-rate: 5k\n', /line 2: there is no option "slot-rate"; write slotRate/],
  ['ports: 1\n', /line 1: ports must be from 2/],
  ['\nbaud: fast\n', /line 2: baud cannot be "fast". Give a rate/],
  ['snapshots: yes please\n', /line 1: .*true or false/],
  ['ports: 4\nports: 5\n', /line 2: .*unique/],
  ['{"ports": 4,\n', /line \d/],
  ['- 4\n', /line 1: give each option a name/],
  ['config: other.yaml\n', /cannot name another/],
  ['{"ports": 8, "served": 1, "warnings": []}', /without "options"/],
])('a bad file is refused with its place: %j', (text, message) => {
  expect(() => read('run', text)).toThrow(message);
});

test('options hold no password, and a policy given in code is not silently replaced', async () => {
  expect(repeatable('simulate', { trace: 'https://me:secret@example.org/a@b.pcap' })).toEqual({
    trace: 'https://example.org/a@b.pcap',
  });
  const { options } = await simulate({ ports: 2, slots: 5, policy: () => ({ schedule: () => [-1, -1] }) });
  await expect(simulate(JSON.parse(JSON.stringify(options)))).rejects.toThrow('given by a program');
});
