import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { run, simulate, timing } from '../../src/commands/library.js';
import { rowsOf } from '../../src/commands/options/lookup.js';
import { InputError } from '../../src/support/errors.js';
import { scratch, xbarctl } from '../support/cli.js';
import { shortOrFull } from '../support/length.js';

/** Each is refused at another depth: by the table, a rule, the trace, the policy, the emulator or the device. */
const MISTAKES = [
  { fifoWords: 100, ports: 1 },
  { traffic: 'hotspot', source: 'onboard' },
  { trace: 'no-such-trace.pcap' },
  { policy: 'no-such-policy.mjs' },
  { policy: 'stz', phases: '5,9,2' },
  { policy: 'batch', snapshots: true, period: 5, reconfig: 5 },
  { clock: 5e6, baud: 3e6 },
  { fault: 'stuck:9,9' },
  { slotRate: 1e8 },
  { source: 'ports', lag: 5000 },
  { source: 'ports', lag: 1, slotRate: 1e4, latency: 16 },
  { source: 'onboard', snapshots: true, lag: 1, slotRate: 1e5, latency: 16 },
  { source: 'packets', cellBytes: 100 },
  { driver: {} },
];

test('a refused command changes no file, and makes none', async () => {
  const commands = { simulate, run, timing };
  const numRuns = shortOrFull(25, 150);
  let refused = 0;
  const jobs = fc.record({
    command: fc.constantFrom('simulate', 'run', 'run', 'timing'),
    mistake: fc.constantFrom(...MISTAKES),
    // For each output: not given, new or already there.
    states: fc.array(fc.constantFrom('unused', 'new', 'old', 'old'), { minLength: 12, maxLength: 12 }),
  });
  await fc.assert(
    fc.asyncProperty(jobs, async ({ command, mistake, states }) => {
      const rows = rowsOf(command);
      fc.pre(Object.keys(mistake).every((key) => rows.some(({ name }) => name === key)));
      // To `timing`, a rate that cannot be run is a verdict and no mistake.
      fc.pre(!(command === 'timing' && 'slotRate' in mistake));
      fc.pre(!(command === 'simulate' && mistake.lag === 5000));
      const folder = scratch();
      // `--completions` would be refused first, for traffic of single cells.
      const outputs = rows.filter(
        ({ name, file, terminal }) => file === 'output' && !terminal && name !== 'completions',
      );
      const options = { ports: 4, slots: 50, ...mistake };
      for (const [k, { name }] of outputs.entries()) {
        if (states[k] !== 'unused') options[name] = join(folder, name);
        if (states[k] === 'old') writeFileSync(options[name], 'precious');
      }
      const before = readdirSync(folder);
      await expect(commands[command](options)).rejects.toBeInstanceOf(InputError);
      refused++;
      expect(readdirSync(folder)).toEqual(before);
      for (const name of before) expect(readFileSync(join(folder, name), 'utf8')).toBe('precious');
    }),
    { seed: 1, numRuns },
  );
  expect(refused).toBe(numRuns);
});

test('a port that never answers leaves old files alone, and still gives a new wire log', async () => {
  const server = createServer((socket) => socket.on('error', () => {}).resume()).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close());
  const [report, departures, record] = ['a.html', 'a.csv', 'a.log'].map((name) => join(scratch(), name));
  for (const path of [report, departures]) writeFileSync(path, 'precious');
  const device = `tcp://127.0.0.1:${server.address().port}`;
  const files = ['--report', report, '--departures', departures, '--record', record];
  const { code, stderr } = await xbarctl('run', '--device', device, ...files);
  expect(code).toBe(1);
  for (const path of [report, departures]) {
    expect(readFileSync(path, 'utf8')).toBe('precious');
    expect(stderr).toContain(`${path} was left as it was`);
  }
  expect(existsSync(record) && readFileSync(record, 'utf8')).toContain(' > H');
});
