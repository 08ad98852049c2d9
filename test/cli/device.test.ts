import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { packagePath } from '../../src/support/package.js';
import { adviseOnOpenError } from '../../src/wire/link/serial.js';
import { scratch, start, xbarctl, xbarctlJson } from '../support/cli.js';
import { ptyPair, startEmulator } from '../support/emulator.js';
import { sampled } from '../support/length.js';
import { missing } from '../support/tools.js';

const { XBARCTL_TRACES } = process.env;

async function emulator(...args) {
  const started = await startEmulator(...args);
  onTestFinished(started.stop);
  return started;
}

async function cable() {
  const pair = await ptyPair(scratch());
  onTestFinished(() => void pair.socat.kill());
  return pair;
}

async function expectSameDepartures(job, device) {
  const [ran, simulated] = ['run.csv', 'simulate.csv'].map((name) => join(scratch(), name));
  const result = await xbarctlJson('run', ...job, ...device, '--departures', ran);
  await xbarctlJson('simulate', ...job, '--ports', result.ports, '--departures', simulated);
  expect(readFileSync(ran, 'utf8')).toBe(readFileSync(simulated, 'utf8'));
  return result;
}

async function expectOneLine(args, code, message) {
  const outcome = await xbarctl(...args);
  expect(outcome).toMatchObject({ code, stdout: '', stderr: expect.stringMatching(/^error: .*\n$/) });
  expect(outcome.stderr).toMatch(message);
}

/** Starts a run that would take hours, and waits until it is well under way. */
async function longRun(...args) {
  const [record, departures] = ['wire.log', 'departures.csv'].map((name) => join(scratch(), name));
  const running = start([
    'run',
    '--json',
    '--slots',
    1e8,
    '--record',
    record,
    '--departures',
    departures,
    ...args,
  ]);
  await vi.waitUntil(() => existsSync(record) && statSync(record).size > 0, { timeout: 60_000 });
  const finish = async () => {
    const { code, stdout, stderr } = await running.done;
    const result = JSON.parse(stdout);
    expect(code).toBe(1);
    expect(result.slots).toBeGreaterThan(0);
    expect(result.arrived).toBe(result.served + result.queued);
    expect(readFileSync(departures, 'utf8').split('\n')).toHaveLength(result.served + 2);
    expect(await xbarctlJson('verify', record)).toMatchObject({ passed: true, slots: result.slots });
    return stderr;
  };
  return { child: running.child, finish };
}

test('run prints a summary, or the promised JSON', async () => {
  expect((await xbarctl('run', '--slots', 1200)).stdout).toMatch(/the model agreed with the host on every/);
  const result = await xbarctlJson('run', '--slots', 1200);
  expect(Object.keys(result.link)).toEqual(
    expect.arrayContaining(['bytesSent', 'bytesReceived', 'retransmits', 'utilization']),
  );
  expect(result.device).toMatchObject({ cycles: expect.any(Number), served: result.served, underruns: 0 });
});

test('an underrun exits 1, and still gives JSON and a report', async () => {
  const report = join(scratch(), 'run.html');
  const { code, stdout } = await xbarctl(
    'run',
    '--slots',
    1200,
    '--slot-rate',
    '10k',
    '--json',
    '--report',
    report,
  );
  expect(code).toBe(1);
  expect(JSON.parse(stdout).device.underruns).toBeGreaterThan(0);
  expect(readFileSync(report, 'utf8')).toContain('Schedule FIFO');
});

test('Ctrl-C ends a run with whole logs', async () => {
  const { child, finish } = await longRun();
  child.kill('SIGINT');
  expect(await finish()).toMatch(/interrupted after .* slots; the crosspoints are open/);
});

test('verify prints a log as text', async () => {
  const { stdout } = await xbarctl('verify', packagePath('fixtures/protocol/wire-v1.log'), '--print');
  expect(stdout).toMatch(/> #\d+ word \d>\d.*; cells \d>\d/);
  expect(stdout).toMatch(/< status: slot 40,/);
});

test.for(
  sampled([
    [['run', '--device', '/dev/ttyNOPE'], /cannot open \/dev\/ttyNOPE: there is no such port/],
    [['run', '--device', packagePath('fixtures')], /not a serial port/],
    [['run', '--device', 'tcp://127.0.0.1'], /is not tcp:\/\/HOST:PORT/],
    [['run', '--device', '/dev/ttyNOPE', '--error-rate', 0.1], /--error-rate is for --device model or rtl/],
    [['run', '--ports', 33], /at most 32 ports/],
    [['run', '--baud', 5e6], /the nearest is --baud 3000000/],
    [['run', '--policy', 'output-queued'], /use it with simulate/],
    [['run', '--source', 'ports'], /needs --lag/],
    [['run', '--source', 'ports', '--lag', 256], /the most is 255/],
    [['run', '--fault', 'stuck:1,8'], /a port in --fault must be from 0 to 7/],
    [['run', '--record', '/no/such/folder/x'], /cannot write/],
    [['emulate'], /give one of --serial/],
    [['verify', 'nothing.log'], /cannot read nothing.log/],
  ]),
)('%j is refused in one line', ([args, message]) => expectOneLine(args, 2, message));

test('a lack of permission gets advice', () => {
  expect(adviseOnOpenError(new Error('Error: Permission denied, cannot open /dev/ttyUSB1'))).toMatch(
    /dialout/,
  );
});

test('probe finds a stuck crosspoint', async () => {
  const { code, stdout, stderr } = await xbarctl('probe', '--device', 'model', '--fault', 'stuck:7,0');
  expect([code, stdout.includes('FAILED')]).toEqual([1, true]);
  expect(stderr).toContain('the VOQ from input 7 to output 0');
});

describe('over TCP', () => {
  test('an emulator serves one run after another, and feeds its pins anew for each', async () => {
    const traffic = ['--traffic', 'diagonal', '--seed', 5, '--load', 0.6];
    const { device } = await emulator('--listen', 0, '--ports', 3, ...traffic);
    for (const lag of [20, 40]) {
      const job = ['--policy', 'islip', '--source', 'ports', '--lag', lag, '--slots', 500, ...traffic];
      expect(await expectSameDepartures(job, ['--device', device])).toMatchObject({ ports: 3 });
    }
    await expectOneLine(['run', '--device', device, '--ports', 8], 2, /has 3 ports, not 8/);
  });

  test('a closed port is refused', async () => {
    const { device, stop } = await emulator('--listen', 0);
    expect((await stop()).code).toBe(0);
    await expectOneLine(['run', '--device', device], 2, /nothing is listening there/);
  });
});

describe.skipIf(missing('socat'))('over a pair of ptys', () => {
  test('bytes pass no faster than the baud rate', async () => {
    const { host, device } = await cable();
    await emulator('--serial', device, '--baud', 115_200, '--ports', 4);
    const result = await expectSameDepartures(['--slots', 300], ['--device', host]);
    expect(result.link.baud).toBe(115_200);
    expect(result.device.cycles / 12e6).toBeGreaterThan((300 * 18 * 10) / 115_200);
  });

  test.skipIf(!XBARCTL_TRACES)('a public capture is delivered whole', async () => {
    const { host, device } = await cable();
    await emulator('--serial', device, '--baud', 3e6);
    const trace = join(XBARCTL_TRACES, 'isp-headers-10k.pcap');
    const result = await expectSameDepartures(['--trace', trace], ['--device', host]);
    expect(result).toMatchObject({ served: 91_189, queued: 0, dropped: 0 });
  });

  test('a pulled cable ends the run and the emulator, with partial results', async () => {
    const { host, device, socat } = await cable();
    const { done } = await emulator('--serial', device);
    const { finish } = await longRun('--device', host);
    socat.kill('SIGKILL');
    expect(await finish()).toMatch(/^error: lost /);
    expect(await done).toMatchObject({ code: 1, stderr: expect.stringMatching(/^error: lost /m) });
  });

  test('a port in use, and one where nothing answers, each get their message', async () => {
    const { host, device } = await cable();
    await expectOneLine(['run', '--device', host], 1, /no answer from/);
    await emulator('--serial', device);
    await expectOneLine(['run', '--device', device], 2, /another program has it open/);
  });

  test('--pty does not replace a file', async () => {
    const path = join(scratch(), 'notes');
    writeFileSync(path, 'keep');
    await expectOneLine(['emulate', '--pty', path], 2, /already exists/);
    expect(readFileSync(path, 'utf8')).toBe('keep');
  });
});
