import { execFile } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { BIN, scratch, start, xbarctl, xbarctlJson } from '../support/cli.js';
import { figuresOf } from '../support/runs.js';
import { policySource } from '../sweep/support.js';

const PATIENCE = { timeout: 120_000 };

/** Runs a line of bash in which `xbarctl` is the built command. */
function bash(line, cwd) {
  const script = `xbarctl() { "${process.execPath}" "${BIN}" "$@"; }; ${line}`;
  return new Promise((resolve) =>
    execFile('bash', ['-c', script], { cwd }, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    ),
  );
}

function policyFile(statement) {
  const path = join(scratch(), 'mine.mjs');
  writeFileSync(path, policySource(statement));
  return path;
}

describe("a user's policy", () => {
  test.each([
    ['run', 'SIGINT'],
    ['run', 'SIGTERM'],
  ])('that hangs does not keep %s from %s', async (command, signal) => {
    const policy = policyFile('if (slot === 50) { console.error("hanging"); for (;;); }');
    const { child, output, done } = start([command, '--policy', policy]);
    await vi.waitUntil(() => output.stderr.includes('hanging'), PATIENCE);
    child.kill(signal);
    expect(await done).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/error: .*mine\.mjs did not return/),
    });
  });

  test('that is sound still gives its results on Ctrl-C', async () => {
    const policy = policyFile('if (slot === 2000) console.error("under way")');
    const { child, output, done } = start([
      'run',
      '--policy',
      policy,
      '--load',
      0.5,
      '--slots',
      '1G',
      '--json',
    ]);
    await vi.waitUntil(() => output.stderr.includes('under way'), PATIENCE);
    child.kill('SIGINT');
    expect(JSON.parse((await done).stdout).failure).toMatch(/^interrupted/);
  });

  test("still reads a trace from a shell's <(command)", async () => {
    const trace = "<(printf 'slot,input,output\\n0,1,2\\n')";
    const { stdout } = await bash(`xbarctl simulate --policy ${policyFile()} --trace ${trace} --json`);
    expect(JSON.parse(stdout).served).toBe(1);
  });
});

test('Ctrl-C on simulate gives the results so far', async () => {
  const log = join(scratch(), 'departures.csv');
  const job = ['simulate', '--policy', 'islip', '--warmup', 0];
  const { child, done } = start([...job, '--slots', '1G', '--departures', log, '--json']);
  onTestFinished(() => child.kill('SIGKILL'));
  await vi.waitUntil(() => existsSync(log) && statSync(log).size > 2e7, PATIENCE);
  child.kill('SIGINT');
  const { code, stdout } = await done;
  const { failure, ...cut } = JSON.parse(stdout);
  expect([code, failure]).toEqual([1, expect.stringMatching(/^interrupted after/)]);
  expect(figuresOf(cut)).toEqual(figuresOf(await xbarctlJson(...job, '--slots', cut.slots)));
});

describe.skipIf(!existsSync('/dev/full'))('a full disk', () => {
  test.each(['simulate', 'run'])('under the log of %s keeps the results', async (command) => {
    const { code, stdout, stderr } = await xbarctl(
      command,
      '--slots',
      3000,
      '--departures',
      '/dev/full',
      '--json',
    );
    const { served, meanQueue } = await xbarctlJson('simulate', '--slots', 3000);
    expect(JSON.parse(stdout)).toMatchObject({
      served,
      meanQueue,
      warnings: [expect.stringContaining('disk is full')],
    });
    expect([code, stderr]).toEqual([
      1,
      expect.stringMatching(/error: cannot write \/dev\/full: the disk is full/),
    ]);
  });

  test('under standard output gets one line', async () => {
    const stderr = 'error: cannot write standard output: the disk is full\n';
    expect(await bash('xbarctl simulate > /dev/full')).toMatchObject({ code: 1, stderr });
  });
});

test('a log named - goes to standard output, and the summary out of its way', async () => {
  const cwd = scratch();
  const { stdout, stderr } = await start(['simulate', '--departures', '-'], { cwd }).done;
  expect(readdirSync(cwd)).toEqual([]);
  await start(['simulate', '--departures', 'a.csv'], { cwd }).done;
  expect(stdout).toBe(readFileSync(join(cwd, 'a.csv'), 'utf8'));
  expect(stderr).toContain('70,482 served');
  expect((await xbarctl('simulate', '--departures', '-', '--json')).stderr).toContain(
    'both write standard output',
  );
});

test('what does nothing is warned of, in the JSON too', async () => {
  const { stdout, stderr } = await xbarctl('run', '--slots', 1100, '--line-rate', '10Gbps', '--json');
  expect(JSON.parse(stdout).warnings).toEqual(['--line-rate does nothing without --trace']);
  expect(stderr).toBe('warning: --line-rate does nothing without --trace\n');
});
