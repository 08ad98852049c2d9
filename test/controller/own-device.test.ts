import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { probe } from '../../src/commands/probe.js';
import { verify } from '../../src/control/controller/verify/verify.js';
import { run, simulate } from '../../src/index.js';
import { packagePath } from '../../src/support/package.js';
import { scratch, xbarctl, xbarctlJson } from '../support/cli.js';

const SOURCE = readFileSync(packagePath('examples/minimal-device.mjs'), 'utf8');

/** Starts a copy of the example far from the project, with one piece of its text replaced. */
async function startDevice(from = '', to = '') {
  expect(SOURCE).toContain(from);
  const file = join(scratch(), 'device.mjs');
  writeFileSync(file, SOURCE.replace(from, to));
  const child = spawn(process.execPath, [file], { stdio: ['ignore', 'pipe', 'inherit'] });
  onTestFinished(() => void child.kill());
  return String((await once(child.stdout, 'data'))[0]).trim();
}

const named = (checks, wanted) => checks.filter(({ result }) => result === wanted).map(({ name }) => name);

describe('the minimal device', () => {
  test('passes probe, run and verify', async () => {
    const device = await startDevice();
    const { checks, passed } = await xbarctlJson('probe', '--device', device);
    expect([passed, named(checks, 'passed')]).toEqual([
      true,
      ['crosspoints and VOQs', 'held words', 'clocks of a slot', 'damaged and repeated lines', 'stop'],
    ]);
    expect(checks).toContainEqual({
      name: 'slot timer',
      result: 'absent',
      failure: null,
      line: expect.stringMatching(/^T001/),
    });
    expect(checks).toContainEqual({ name: 'snapshots', result: 'absent', failure: null, line: null });

    const log = join(scratch(), 'wire.log');
    const ran = await xbarctlJson('run', '--device', device, '--slots', 500, '--record', log);
    expect(ran.served).toBe((await simulate({ ports: 4, slots: 500 })).served);
    expect(await xbarctlJson('verify', log)).toMatchObject({
      passed: true,
      slots: 500,
      slotClocks: 400,
      queuesChecked: true,
    });
  });

  test('verifies with full VOQs, whose capacity no gateware has', async () => {
    const record = join(scratch(), 'wire.log');
    const device = await startDevice('VOQ_CAPACITY = 1000', 'VOQ_CAPACITY = 10');
    const { dropped } = await run({ device, policy: 'round-robin', traffic: 'diagonal', slots: 200, record });
    expect([dropped > 0, verify(record).passed]).toEqual([true, true]);
  });

  test.for([
    ['run --slot-rate 1k', 'T', 'a slot timer'],
    ['timing', 'T', 'a slot timer'],
    ['run --guard 5', 'G', 'guard time'],
    ['run --source onboard', 'M', 'a generator'],
  ])('makes %s name what it lacks', async ([words, type, part]) => {
    const { code, stderr } = await xbarctl(...words.split(' '), '--device', await startDevice());
    expect([code, stderr]).toEqual([
      1,
      expect.stringMatching(`refused the line ${type}00.*, so it lacks ${part}`),
    ]);
  });
});

describe('probe goes on after a fault, and names its line', () => {
  test.for([
    ['holds that rotate', "kind === '/'", 'true', ['held words'], /^S /],
    ['no stop', "type === 'X'", 'false', ['stop'], /^X/],
    ['a longer slot', 'slots * SLOT_CLOCKS', 'slots * 401', ['clocks of a slot'], /^S /],
    ['no CRC', 'line !== seal(text)', '!line', ['damaged and repeated lines'], /^S /],
    [
      'a guard that it only accepts',
      "type !== 'M' || number(body) !== 0",
      "type !== 'G' && body !== '0'",
      ['guard time'],
      /^S /,
    ],
    [
      'a command that it ignores',
      'seq !== this.next',
      "seq !== this.next || type === 'G'",
      ['guard time'],
      /^G0013/,
    ],
  ])('%s', async ([, from, to, failed, line]) => {
    const { checks, passed } = await probe({ device: await startDevice(from, to) });
    expect([passed, named(checks, 'failed')]).toEqual([false, failed]);
    expect(checks.find(({ result }) => result === 'failed')).toMatchObject({
      failure: expect.any(String),
      line: expect.stringMatching(line),
    });
    expect(checks.at(-1).name).toBe('reports of arrivals');
  });
});

describe('verify judges counts and timing apart', () => {
  test.for([
    ['slots * SLOT_CLOCKS', 'slots * 401', true, false, /^the device does not keep .* at 400 each/],
    ['this.arrived++', 'this.arrived += 2', false, true, /^the device disagrees with the model/],
  ])('%s as %s', async ([from, to, countsPassed, timingPassed, message]) => {
    const record = join(scratch(), 'wire.log');
    await run({ device: await startDevice(from, to), slots: 100, record });
    expect(verify(record)).toMatchObject({
      passed: false,
      countsPassed,
      timingPassed,
      failure: expect.stringMatching(message),
    });
  });
});
