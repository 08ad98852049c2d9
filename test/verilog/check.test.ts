import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { check } from '../../src/commands/check/check.js';
import { simulate } from '../../src/commands/library.js';
import { packagePath } from '../../src/support/package.js';
import { scratch, start, xbarctl } from '../support/cli.js';
import { sampled, shortOrFull } from '../support/length.js';
import { design, EXAMPLE, NO_VERILATOR, write } from './support.js';

/** The shortest check that judges everything. */
const SMALL = { ports: 4, slots: 2400 };
const faulty = (top, more = {}) => check({ ...SMALL, policy: design(`faults.sv:top=${top}`), ...more });

/** The values of a signal of the top module at each rising edge, by the time at which that clock began. */
function samplesOf(vcd, name) {
  const idOf = (signal) => new RegExp(`\\$var wire +\\d+ (\\S+) ${signal} `).exec(vcd)[1];
  const [clock, wanted] = [idOf('clk'), idOf(name)];
  const samples = new Map();
  let [time, value] = [0, 0];
  for (const line of vcd.slice(vcd.indexOf('$enddefinitions')).split('\n')) {
    if (line.startsWith('#')) {
      if (time % 10 === 0) samples.set(time, value);
      time = Number(line.slice(1));
    }
    const [, bits, id] = /^(?:b([01]+) |[01])(\S+)$/.exec(line) ?? [];
    if (id === wanted && id !== clock) value = Number.parseInt(bits ?? line[0], 2);
  }
  return samples;
}

describe.skipIf(NO_VERILATOR)('the example', () => {
  test.each(shortOrFull([4], [2, 3, 4, 8, 9, 33]))('equals islip:iterations=1 on %i ports', async (ports) => {
    const slots = ports > 9 ? 2000 : undefined;
    const result = await check({ policy: EXAMPLE, against: 'islip:iterations=1', ports, slots });
    expect(result).toMatchObject({ passed: true, firstDifference: null, clocks: { mean: 3, max: 3 } });
    expect(result.trials).toHaveLength(8);
  });

  test('fits in a slot of three clocks, and not in one of a little less', async () => {
    const at = (slotRate) => check({ ...SMALL, policy: EXAMPLE, clock: 30e6, slotRate });
    expect(await at(10e6)).toMatchObject({ passed: true, timing: { fits: true, maxSlotRate: 10e6 } });
    expect(await at(10e6 + 1)).toMatchObject({
      failures: ['a decision takes up to 3 clocks, and a slot has 2'],
      timing: { fits: false, clocksInSlot: 2 },
    });
  });

  test('with a wrong pointer it keeps up, but the first wrong slot is found and drawn', async () => {
    const folder = scratch();
    const wrong = readFileSync(EXAMPLE, 'utf8').replace('<= after(accepted)', '<= -accepted');
    const [policy, vcd] = [write(folder, 'wrong.v', wrong), join(folder, 'first.vcd')];
    const { failures, firstDifference, waves } = await check({
      ...SMALL,
      policy,
      against: 'islip:iterations=1',
      vcd,
    });
    const { slot, requests, grant, expected } = firstDifference;
    expect(failures[0]).toBe(`it first differs from islip in slot ${slot} of the uniform trial`);
    expect(grant).not.toEqual(expected);

    // Up to that slot the two serve the same cells, and in it they do not.
    const scheduleOf = async (policy) => {
      const schedule = join(folder, 'schedule.csv');
      await simulate({ policy, ports: 4, traffic: 'uniform', load: 0.9, slots: slot + 1, schedule });
      return readFileSync(schedule, 'utf8').split('\n');
    };
    const [ours, theirs] = [await scheduleOf(policy), await scheduleOf('islip:iterations=1')];
    expect(
      Number.parseInt(
        ours.find((row, index) => row !== theirs[index]),
        10,
      ),
    ).toBe(slot);

    const bitsOf = (outputs) =>
      outputs.reduce(
        (bits, row, input) => row.reduce((sum, output) => sum | (1 << (4 * input + output)), bits),
        0,
      );
    const text = readFileSync(vcd, 'utf8');
    expect(samplesOf(text, 'start').get(waves.nanoseconds)).toBe(1);
    expect(samplesOf(text, 'request').get(waves.nanoseconds)).toBe(bitsOf(requests));
    expect(samplesOf(text, 'grant').get(waves.nanoseconds + 20)).toBe(
      bitsOf(grant.map((output) => (output === null ? [] : [output]))),
    );
    expect(text).toContain('accept_from_q');
  });
});

describe.skipIf(NO_VERILATOR)('a sound scheduler', () => {
  test('that decides at once is always maximal, and serves each VOQ once a turn', async () => {
    const result = await check({ ...SMALL, policy: design('diagonals.v') });
    expect(result).toMatchObject({ passed: true, clocks: { mean: 1, max: 1 }, warnings: [] });
    for (const trial of result.trials) expect(trial).toMatchObject({ maximal: 1, longestWait: { slots: 3 } });
    expect(result.trials.at(-1).throughput).toBe(1);
  });

  test('may be done with start, or hold done until the next', async () => {
    const behind = (top) =>
      check({ ...SMALL, policy: design(`handshakes.sv:top=${top}`), against: design('diagonals.v') });
    expect(await behind('at_once')).toMatchObject({ passed: true, clocks: { max: 1 } });
    const held = await behind('held');
    expect(held).toMatchObject({ passed: true, clocks: { max: 7 } });
    // In the first slot of `full` nothing has arrived.
    expect(held.trials.at(-1).clocks.mean).toBeCloseTo(7 - 4 / SMALL.slots, 9);
    expect(held.warnings).toEqual([expect.stringContaining('nothing drives spare')]);
  });
});

describe.skipIf(NO_VERILATOR)('a fault', () => {
  test.each(
    sampled([
      ['shared_output', /not a matching: output 0 is joined to inputs 0 and 1$/],
      ['shared_input', /not a matching: input 0 is joined to outputs \d and \d$/],
      ['unrequested', /it granted output \d to input \d, which did not request it$/],
      ['behind', /^it does not keep up: of uniform traffic at load 0.9 it carried 0.8[56]$/],
      ['sleeps', /of the idle trial, it has stopped: since slot \d+ it has had requests and granted none$/],
      ['never_done', /^in slot 0 .* done did not come within 100,000 clocks .* with no request too$/],
      ['asserts', /it was stopped at .*faults.sv:\d+, by .* a failed assertion$/],
      ['oscillates', /a combinational loop never settles; look at .*ring \(.*faults.sv:\d+\)$/],
      ['hangs', /^in slot 1 .* one clock took over 2 seconds/],
    ]),
  )('is caught: %s', async (top, message) => {
    expect(await faulty(top)).toMatchObject({ passed: false, failures: [expect.stringMatching(message)] });
  });

  test('is caught: a fixed priority starves', async () => {
    const { failures } = await check({ ...SMALL, policy: design('diagonals.v:STEP=0') });
    expect(failures).toEqual([
      expect.stringContaining('does not keep up'),
      expect.stringMatching(/^it starves a VOQ: .* input 0 asked for output 1 for 2,399 slots/),
    ]);
  });

  test('is caught: $finish, and what the design prints stays out of the JSON', async () => {
    const args = [design('faults.sv:top=finishes'), '--ports', 4];
    const { code, stdout, stderr } = await xbarctl('check', ...args, '--json');
    expect(code).toBe(1);
    expect(JSON.parse(stdout).fault).toMatchObject({
      slot: 20,
      cause: expect.stringMatching(/\$finish at .*faults.sv:\d+$/),
    });
    expect(stderr).toContain('{ slot 3\n');

    const simulated = await xbarctl('simulate', '--policy', ...args);
    expect(simulated).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/error: .*faults.sv, slot 20: it called \$finish/),
    });
  });

  test('that a short check cannot judge gets a warning', async () => {
    expect(await faulty('behind', { slots: 100 })).toMatchObject({
      passed: true,
      warnings: [
        '100 slots cannot tell whether it keeps up; that takes --slots 2400',
        '100 slots cannot tell whether a VOQ starves; that takes --slots 2400',
      ],
    });
  });

  test('in the other policy is no verdict on this one', async () => {
    const against = design('faults.sv:top=never_done');
    await expect(check({ ...SMALL, policy: 'islip', against })).rejects.toThrow(
      /faults.sv, slot 0: done did not come/,
    );
  });
});

describe('a policy in software', () => {
  test('passes, with no clocks', async () => {
    const { code, stdout } = await xbarctl(
      'check',
      packagePath('examples/oldest-cell-first.ts'),
      '--ports',
      4,
      '--slots',
      2400,
    );
    expect(code).toBe(0);
    expect(stdout).toMatch(/verdict +PASS\n$/);
    expect(stdout).not.toContain('clocks');
  });

  test.each([
    ['[0, 0, -1, -1]', 'not a matching: input 0 is joined to outputs 0 and 1'],
    ['[0, 1, 2, 3]', 'it granted output 0 to input 0, which did not request it'],
    ['{ throw new Error("lost"); }', 'lost (mine.mjs:1)'],
  ])('fails for %s', async (body, cause) => {
    const file = write(scratch(), 'mine.mjs', `export default () => ({ schedule: () => ${body} });`);
    const { code, stdout } = await xbarctl('check', file, '--ports', 4, '--json');
    expect(code).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject({ passed: false, clocks: null, fault: { slot: 0, cause } });
  });

  test('one round of PIM carries 1 - (1 - 1/n)^n at full load, which is too little', async () => {
    const { failures, trials } = await check({
      policy: 'pim:iterations=1',
      against: 'pim:iterations=1',
      ports: 4,
    });
    expect(trials.at(-1).throughput).toBeCloseTo(1 - 0.75 ** 4, 1.7);
    // All four outputs must choose different inputs.
    expect(trials.at(-1).maximal).toBeCloseTo(24 / 256, 1.7);
    expect(failures).toEqual([expect.stringContaining('does not keep up')]);
  });

  test('a difference shows the requests and both grants, and the result repeats the check', async () => {
    const cwd = scratch();
    const run = (...args) => start(['check', ...args], { cwd }).done;
    const args = ['islip:iterations=1', '--against', 'islip:iterations=2', '--ports', 4, '--slots', 2400];
    const { code, stdout } = await run(...args);
    expect(code).toBe(1);
    expect(stdout).toMatch(/input +requested outputs +grant +expected\n/);
    expect(stdout).toMatch(/^\d +[\d ]+ +- +\d +<- differs$/m);
    write(cwd, 'result.json', (await run(...args, '--json')).stdout);
    expect((await run('--config', 'result.json')).stdout).toBe(stdout);
  });

  test.each([
    [{ clock: 1e8 }, '--clock is for Verilog, and islip has no clock'],
    [{ vcd: '/dev/null' }, '--vcd is for Verilog'],
    [{ slotRate: 1e6 }, '--slot-rate needs --clock'],
    [{ policy: 'islp' }, /^the scheduler must be one of/],
    [{ against: 'islp' }, /^--against must be one of/],
    [{ against: 'output-queued' }, 'output-queued makes no matchings'],
    [{ ports: 129 }, '--ports must be from 2 to 128'],
  ])('refuses %o', async (options, message) => {
    await expect(check({ policy: 'islip', ...options })).rejects.toThrow(message);
  });
});
