import { execFile, spawn } from 'node:child_process';
import { existsSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { MacTable } from '../../src/hardware/packets/mac-table.js';
import { packagePath } from '../../src/support/package.js';
import { BIN, scratch, start, watch, xbarctl } from '../support/cli.js';
import { startEmulator } from '../support/emulator.js';
import { IS_SHORT } from '../support/length.js';
import { lacksNamespaces } from '../support/namespaces.js';
import { missing } from '../support/tools.js';
import { plugIn } from '../support/udp.js';
import { hex } from '../traces/support/captures.js';

const PATIENT = { timeout: 240_000, interval: 100 };
const CONTROL = ['--source', 'packets', '--snapshots', '--device-fill', '--duration', 'forever', '--json'];
const [A, B, EVERYONE] = ['020000000001', '020000000002', 'ffffffffffff'];
const frame = (from, to, payload = '') => hex(`${to} ${from} 88b5 ${payload}`);

test('the lookup learns senders, follows one that moves, and floods the rest', () => {
  const table = new MacTable(4);
  const steps = [
    [0, frame(A, B), 0b1110],
    [2, frame(B, A), 0b0001],
    [0, frame(A, B), 0b0100],
    [1, frame(EVERYONE, A), 0b0001],
    [0, frame(A, EVERYONE), 0b1110],
    [0, frame(B, A), 0],
    [3, frame(A, B), 0b0001],
    [1, hex('0102'), 0],
  ];
  expect(steps.map(([port, bytes]) => table.destinations(port, bytes))).toEqual(steps.map((step) => step[2]));
  expect(new MacTable(32).destinations(0, frame(A, B))).toBe(0xfffffffe);
});

test('UDP ports carry frames under a controller, which reads their counts from the device', async () => {
  const { base, hosts } = await plugIn(3);
  const emulator = await startEmulator(
    '--ports',
    3,
    '--snapshots',
    '--device-fill',
    '--udp',
    base,
    '--listen',
    0,
  );
  onTestFinished(emulator.stop);
  const heard = hosts.map(() => []);
  for (const [k, host] of hosts.entries()) host.on('message', (bytes) => heard[k].push(bytes));
  const send = (port, bytes) => hosts[port].send(bytes, base + 2 * port, '127.0.0.1');
  const hear = (count) => vi.waitUntil(() => heard.flat().length === count, PATIENT);

  const controller = start(['run', '--device', emulator.device, ...CONTROL]);
  onTestFinished(() => controller.child.kill());
  const [flooded, answer] = [frame(A, B), frame(B, A, 'ab'.repeat(3000))];
  send(0, flooded);
  await hear(2);
  // The controller is running by now, so its counts cover all that follows.
  send(2, hex('00'));
  send(2, answer);
  await hear(3);
  expect(heard).toEqual([[answer], [flooded], [flooded]]);

  controller.child.kill('SIGINT');
  const { frames, warnings, failure } = JSON.parse((await controller.done).stdout);
  expect([failure, frames.out, frames.dropped, frames.held]).toEqual([undefined, 3, 1, 0]);
  expect(frames.heldAtStart + frames.in + frames.copies).toBe(4);
  expect(warnings).toContainEqual(expect.stringMatching(/frames were dropped: 1 had no output/));
  expect((await emulator.stop()).stderr).toContain('frames: 3 in, 1 more as copies, 3 out, 1 dropped');
});

test('a UDP port that is in use is named, and so is the flag that a device without a fabric lacks', async () => {
  const { base } = await plugIn(2);
  const taken = await xbarctl('emulate', '--ports', 2, '--udp', base + 1, '--listen', 0);
  expect([taken.code, taken.stderr]).toEqual([
    2,
    expect.stringContaining(`UDP port ${base + 1}: it is in use`),
  ]);

  const emulator = await startEmulator('--listen', 0);
  onTestFinished(emulator.stop);
  const plain = await xbarctl('run', '--device', emulator.device, '--source', 'packets');
  expect([plain.code, plain.stderr]).toEqual([2, expect.stringContaining('bitstream --packets')]);
});

const ip = (line) => promisify(execFile)('ip', line.split(' '));

/** Runs examples/namespaces.sh until it is ready, with the programs in `bin` first on its PATH. */
async function joinNamespaces(name, options, bin = scratch()) {
  symlinkSync(BIN, join(bin, 'xbarctl'));
  const env = { ...process.env, NAME: name, PATH: `${bin}${delimiter}${process.env.PATH}` };
  const { child, output, done } = watch(spawn(packagePath('examples/namespaces.sh'), options, { env }));
  const stop = () => {
    child.kill();
    return done;
  };
  onTestFinished(stop);
  await vi.waitUntil(() => output.stdout.includes('Ready') || child.exitCode !== null, PATIENT);
  expect(output.stdout, output.stderr).toContain('Ready');
  return stop;
}

/** As on a busy machine, its TAP device exists long before it has finished opening it. */
const SLOW_SOCAT = `#!/bin/sh
tap=$(echo "$*" | grep -o 'tap[0-9]') && ip tuntap add "$tap" mode tap && sleep 0.5
PATH=\${PATH#*:} exec socat "$@"
`;

describe.skipIf(lacksNamespaces())('between network namespaces', { timeout: 600_000 }, () => {
  const engines = IS_SHORT || missing('verilator') ? ['model'] : ['model', 'rtl'];

  test('every host has a live cable, also when socat is slow to start', async () => {
    const name = `xbartest${process.pid}slow`;
    const bin = scratch();
    writeFileSync(join(bin, 'socat'), SLOW_SOCAT, { mode: 0o755 });
    await joinNamespaces(name, [], bin);
    for (const k of [0, 1, 2, 3]) {
      expect((await ip(`-netns ${name}${k} link show tap${k}`)).stdout).toContain('LOWER_UP');
    }
  });

  test.each(engines)('ping crosses the %s while the controller runs, and only then', async (engine) => {
    const name = `xbartest${process.pid}${engine}`;
    const stopScript = await joinNamespaces(name, ['--engine', engine]);
    const ping = (from, to, wait) =>
      ip(`netns exec ${name}${from} ping -c 1 -s 1400 -W ${wait} 10.0.0.${to + 1}`);

    const controller = start(['run', '--device', `/run/${name}.pty`, ...CONTROL]);
    onTestFinished(() => controller.child.kill());
    for (const from of [0, 1, 2, 3]) await vi.waitFor(() => ping(from, (from + 1) % 4, 10), PATIENT);
    controller.child.kill('SIGINT');
    const { code, stdout } = await controller.done;
    expect([code, JSON.parse(stdout).policy]).toEqual([0, 'stz']);
    await expect(ping(0, 1, 2)).rejects.toMatchObject({
      stdout: expect.stringContaining('100% packet loss'),
    });

    await stopScript();
    expect([(await ip('netns list')).stdout.includes(name), existsSync(`/run/${name}.pty`)]).toEqual([
      false,
      false,
    ]);
  });
});
