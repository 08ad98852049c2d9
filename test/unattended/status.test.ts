import { spawn } from 'node:child_process';
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { run } from '../../src/index.js';
import { BIN, scratch, start, watch, xbarctl } from '../support/cli.js';
import { startEmulator } from '../support/emulator.js';
import { missing } from '../support/tools.js';

const PATIENCE = { timeout: 120_000, interval: 50 };
const JOB = { ports: 3, policy: 'islip', slots: 300 };
const FOREVER = ['--duration', 'forever'];

const linesOf = (path) => (existsSync(path) ? readFileSync(path, 'utf8').split('\n').slice(0, -1) : []);
const statusesOf = (path) => linesOf(path).map((line) => JSON.parse(line));

function startRun(...args) {
  const started = start(['run', ...FOREVER, ...args]);
  onTestFinished(() => started.child.kill('SIGKILL'));
  return started;
}

test("lines are appended, also after half a line, and the last has the result's counts", async () => {
  const status = join(scratch(), 'status.jsonl');
  writeFileSync(status, '{"time":"20');
  const { slots, arrived, served, dropped, queued } = await run({ ...JOB, status });
  const [old, ...lines] = linesOf(status);
  expect([old, JSON.parse(lines[0]).state]).toEqual(['{"time":"20', 'running']);
  const last = JSON.parse(lines.at(-1));
  expect(last).toMatchObject({
    version: 1,
    state: 'ended',
    slots,
    arrived,
    served,
    dropped,
    queued,
    underruns: 0,
  });
  expect(new Date(last.time).toISOString()).toBe(last.time);
});

test('the file may be moved away, and is whole after kill -9', async () => {
  const path = join(scratch(), 'status.jsonl');
  const { child, done } = startRun('--status', path);
  await vi.waitUntil(() => linesOf(path).length > 0, PATIENCE);
  renameSync(path, `${path}.1`);
  await vi.waitUntil(() => linesOf(path).length > 1, PATIENCE);
  child.kill('SIGKILL');
  await done;
  const [first, second] = statusesOf(path);
  expect(second.slots).toBeGreaterThan(first.slots);
  expect(readFileSync(path, 'utf8')).toMatch(/\}\n$/);
});

test.skipIf(!existsSync('/dev/full'))('a full disk costs the lines, and not the run', async () => {
  const { failure, slots, warnings } = await run({ ...JOB, status: '/dev/full' }, { warn() {} });
  expect([failure, slots]).toEqual([undefined, JOB.slots]);
  expect(warnings).toEqual([
    expect.stringContaining('the disk is full'),
    expect.stringMatching(/lacks \d+ lines/),
  ]);
});

test.skipIf(missing('prlimit', 'util-linux'))('a line of which only a part fits is taken back', async () => {
  const path = join(scratch(), 'status.jsonl');
  const command = [process.execPath, BIN, 'run', '--slots', '1100', '--status', path];
  expect((await watch(spawn('prlimit', ['--fsize=200', ...command])).done).code).toBe(0);
  expect(readFileSync(path, 'utf8')).toMatch(/^\{.*\}\n$/);
});

test('a command that is refused writes no status', async () => {
  const folder = scratch();
  const path = join(folder, 'status.jsonl');
  const { code } = await xbarctl('run', '--device', join(folder, 'no-port'), '--status', path);
  expect([code, existsSync(path)]).toEqual([2, false]);
});

test.skipIf(missing('script', 'bsdutils'))(
  "a terminal's progress line shows underruns as they happen",
  async () => {
    const command = `'${process.execPath}' '${BIN}' run --policy islip --slot-rate 100k --duration forever`;
    const { child, output } = watch(spawn('script', ['-qec', `exec ${command}`, '/dev/null']));
    onTestFinished(() => child.stdin.end('\x03'));
    await vi.waitFor(() => expect(output.stdout).toMatch(/slots: [\d,]+, [\d,]+ underruns/), PATIENCE);
  },
);

test.skipIf(missing('socat'))(
  'a run outlives a port that vanishes, and comes back with a fresh device',
  async () => {
    const folder = scratch();
    const [pty, path] = ['xbar', 'status.jsonl'].map((name) => join(folder, name));
    const plugIn = async () => {
      const emulator = await startEmulator('--ports', 4, '--load', 0.5, '--snapshots', '--pty', pty);
      onTestFinished(emulator.stop);
      return emulator;
    };
    const reach = (isReached) => vi.waitUntil(() => statusesOf(path).findLast(isReached), PATIENCE);

    const first = await plugIn();
    const flags = [
      '--source',
      'ports',
      '--snapshots',
      '--load',
      0.5,
      '--reconnect',
      '--status',
      path,
      '--json',
    ];
    const { child, done } = startRun('--device', pty, ...flags);
    await reach(({ served }) => served > 0);
    await first.stop();
    const away = await reach(({ state }) => state === 'reconnecting');
    await plugIn();
    await reach(({ served, state }) => state === 'running' && served > away.served);
    child.kill('SIGTERM');

    const { code, stdout, stderr } = await done;
    const { reconnects, slots, arrived, served, dropped, queued } = JSON.parse(stdout);
    expect([code, reconnects.map(({ outcome }) => outcome)]).toEqual([
      0,
      expect.arrayContaining(['restarted']),
    ]);
    expect(statusesOf(path).at(-1)).toMatchObject({ slots, arrived, served, dropped, queued });
    expect(stderr).toMatch(/; reconnecting\n.*is back after [\d.]+ s, and starts afresh/s);
    expect(stderr).not.toContain('EIO');
  },
);
