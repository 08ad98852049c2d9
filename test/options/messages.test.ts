import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run } from '../../src/commands/library.js';
import { resolve } from '../../src/commands/options/resolve.js';
import { frameFigures, warnOfDroppedFrames } from '../../src/hardware/packets/frame-figures.js';
import { packagePath } from '../../src/support/package.js';
import { scratch, xbarctl } from '../support/cli.js';

const PACKETS = { ports: 2, source: 'packets', policy: 'islip', slots: 100 };

test.each([
  ['a device', {}],
  ['a driver', { driver: { set() {} } }],
])('Ctrl-C under --duration is a normal end with %s', async (_, target) => {
  const stop = new AbortController();
  const progress = (slots) => slots > 10 && stop.abort();
  const job = { ports: 2, policy: 'islip', duration: 3600, ...target };
  const result = await run(job, { signal: stop.signal, progress });
  expect([stop.signal.aborted, result.failure]).toEqual([true, undefined]);
});

test.each(['simulate', 'run', 'timing'])('%s keeps CSV out of its JSON', (command) => {
  expect(() => resolve(command, { departures: '-', json: true })).toThrow('both write standard output');
});

test.each([
  [{ vcdFrom: 1 }, '--vcd-from does nothing without --vcd'],
  [{ vcdFor: 1, device: '/dev/ttyUSB1' }, '--vcd-for does nothing without --vcd'],
  [{ device: 'rtl', driver: 'a.mjs' }, 'nothing is emulated'],
])('%j gets a warning', (options, words) => {
  expect(resolve('run', options).warnings).toEqual([expect.stringContaining(words)]);
});

test('a lag that the user did not give suits the FIFO and the slot rate', async () => {
  const small = await run({ ...PACKETS, fifoWords: 32 });
  expect([small.failure, small.lag]).toEqual([undefined, 31]);
  const fast = await run({ ...PACKETS, slotRate: 5000, latency: 16 });
  expect(fast.failure).toBeUndefined();
  expect(fast.lag).toBeGreaterThan(80);
});

test('dropped frames are blamed on the flag that limits them, and on none of a board', async () => {
  const trace = packagePath('fixtures/racks.pcap');
  const capture = join(scratch(), 'out.pcapng');
  const { warnings, frames } = await run({ ...PACKETS, slots: 300, trace, bufferCells: 2, capture });
  expect(warnings.join()).toContain('longer than 512 bytes (raise --buffer-cells)');
  const heard = [];
  const counts = { ...frames, ...frames.droppedBy, bufferFull: 1 };
  warnOfDroppedFrames(frameFigures(counts), undefined, (message) => heard.push(message));
  expect(heard).toEqual([expect.not.stringContaining('--')]);
});

test('typing the default clock changes nothing, and the help has the defaults for packets', async () => {
  const baud = (options) => resolve('run', { ...PACKETS, ...options }).target.options.baud;
  expect([baud({}), baud({ clock: 12e6 })]).toEqual([3e6, 3e6]);
  const help = (await xbarctl('run', '--help', 'all')).stdout.replace(/\s+/g, ' ');
  expect(help).toContain('3M for --source packets');
  expect(help).toContain('with --source packets, the number of --width');
});
