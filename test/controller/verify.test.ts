import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { run } from '../../src/commands/library.js';
import { verify } from '../../src/control/controller/verify/verify.js';
import { InputError } from '../../src/support/errors.js';
import { packagePath } from '../../src/support/package.js';
import { Random } from '../../src/support/random.js';
import { hex, seal, unseal } from '../../src/wire/protocol/checksum.js';
import { scratch, xbarctl } from '../support/cli.js';
import { sampled, shortOrFull } from '../support/length.js';

async function recorded(job) {
  const record = join(scratch(), 'wire.log');
  return { record, result: await run({ ...job, record }) };
}

function rewrite(path, change) {
  writeFileSync(path, change(readFileSync(path, 'latin1').split('\n')).join('\n'));
}

/** Adds `amount` to one field of the device's lines that start so, and gives them a sound CRC. */
function raise(path, start, field, amount = 1) {
  rewrite(path, (lines) =>
    lines.map((line) => {
      const [time, sealed = ''] = line.split(' < ');
      const values = sealed.startsWith(start) && unseal(sealed)?.split(' ');
      if (!values) return line;
      values[field] = hex(Number.parseInt(values[field], 16) + amount, values[field].length);
      return `${time} < ${seal(values.join(' '))}`;
    }),
  );
}

const TABLES = { ports: 4, policy: 'birkhoff:table=7', fifoWords: 16, period: 200, slots: 2000 };

describe('a sound run verifies', () => {
  test.for(
    sampled([
      { slots: 800, errorRate: 1e-3, latency: 16 },
      { slots: 800, slotRate: 2000, guard: 100 },
      { slots: 1500, slotRate: 6000 },
      { slots: 3000, slotRate: 1e6, source: 'onboard', ports: 5 },
      { slots: 800, source: 'ports', lag: 20, errorRate: 1e-3 },
      { slots: 300, fifoWords: 2, clock: 48e6, ports: 3 },
      { slots: 800, deviceFill: true },
      { slots: 800, snapshots: true, frame: 100, errorRate: 1e-3 },
      { slots: 3000, snapshots: true, deviceFill: true, source: 'onboard', slotRate: 20_000 },
      { slots: 3000, snapshots: true, source: 'ports', lag: 700, errorRate: 1e-3 },
      { slots: 3000, snapshots: true, deviceFill: true, source: 'ports', ingressClocks: 3, slotRate: 20_000 },
      { ...TABLES, source: 'onboard', errorRate: 1e-4 },
      { ...TABLES, source: 'host', slots: 600 },
      { ...TABLES, source: 'ports', deviceFill: true, slotRate: 20_000, fifoWords: 64 },
    ]),
  )('%j', async (job) => {
    const { record, result } = await recorded(job);
    const { underruns } = result.device;
    expect(verify(record)).toMatchObject({ passed: true, slots: job.slots, queuesChecked: true, underruns });
  });

  test('and so does the stored log of version 1', () => {
    const result = verify(packagePath('fixtures/protocol/wire-v1.log'));
    expect(result).toMatchObject({ passed: true, ports: 4, slots: 40, queuesChecked: true });
  });

  test.for([
    [1.1, 0],
    [1.5, 1],
  ])('with timestamps %d times as late, and %d warnings of its clock', async ([factor, count]) => {
    const { record } = await recorded({ slots: 600, slotRate: 1000 });
    rewrite(record, (lines) =>
      lines.map((line) => line.replace(/^[\d.]+/, (time) => (time * factor).toFixed(3))),
    );
    const warnings = [];
    expect(verify(record, { warn: (text) => warnings.push(text) }).passed).toBe(true);
    expect(warnings.filter((text) => text.includes('the rate that it claims'))).toHaveLength(count);
  });

  test('as far as a cut log goes', async () => {
    const { record } = await recorded({ slots: 800 });
    rewrite(record, (lines) => [...lines.slice(0, 500), lines[500].slice(0, 12)]);
    const warnings = [];
    expect(verify(record, { warn: (text) => warnings.push(text) })).toMatchObject({
      passed: true,
      queuesChecked: false,
    });
    expect(warnings).toEqual([expect.stringContaining('cut off in line 501')]);
  });
});

describe('a snapshot that was changed does not verify', () => {
  const change = async (source, start, field) => {
    const { record } = await recorded({ source, snapshots: true, ports: 4, frame: 100, slots: 500 });
    expect(verify(record)).toMatchObject({ passed: true, snapshots: 5, arrivalsKnown: source !== 'ports' });
    raise(record, start, field);
    return verify(record).failure;
  };

  test.for([
    ['onboard', 'V 0002 3', 4, /slots 200 to 299: snapshot 2 differs; the VOQ from input 1 to output 3/],
    ['onboard', 'C 0002', 7, /snapshot 2 has a wrong sum/],
    ['ports', 'C 0002', 2, /snapshot 2 does not follow its marked word/],
    ['ports', 'V 0002 3', 4, /contradicts itself in slots 200 to 299: its VOQs hold/],
  ])('%s: %s, field %d', async ([source, start, field, message]) => {
    expect(await change(source, start, field)).toMatch(message);
  });
});

describe('a log with tables does not verify', () => {
  test.for([
    ['onboard', /snapshot 2 has wrong arrivals; the VOQ from input 1 to output 3 counts/],
    ['ports', /its VOQs count \d+ arrivals, and the switch/],
  ])('with one arrival too many, from %s', async ([source, message]) => {
    const { record } = await recorded({ ...TABLES, source });
    raise(record, 'V 0002 3', 8);
    expect(verify(record)).toMatchObject({
      countsPassed: false,
      timingPassed: true,
      failure: expect.stringMatching(message),
    });
  });

  test.for(['onboard', 'ports'])('if the device played another table, with cells from %s', async (source) => {
    const { record } = await recorded({ ...TABLES, source });
    const open = (line) => seal(`${line.slice(0, 4)}#----`);
    rewrite(record, (lines) => lines.map((line) => line.replace(/W01.#.*/, open)));
    expect(verify(record).countsPassed).toBe(false);
  });

  test.for(['onboard', 'ports'])('with a stuck crosspoint, and cells from %s', async (source) => {
    const { record } = await recorded({ ...TABLES, source, fault: 'stuck:2,1' });
    expect(verify(record).mismatch.voqs[0]).toMatchObject({ input: 2, output: 1 });
  });
});

describe('a run that coasted', () => {
  /** The cable loses so much that some tables come late. */
  const COASTING = { ...TABLES, source: 'ports', slotRate: 20_000, errorRate: 3e-3, slots: 6000 };

  test('verifies, and --print shows it', async () => {
    const { record, result } = await recorded(COASTING);
    const { coastedSlots, slots } = result.device;
    expect(coastedSlots).toBeGreaterThan(0);
    expect(verify(record)).toMatchObject({ passed: true, coastedSlots, slots, queuesChecked: true });
    const { stdout } = await xbarctl('verify', record, '--print');
    for (const text of [
      /table word \d>0/,
      /play the table/,
      /; arrivals \d/,
      /status: .* coasted \d/,
      /\d coasted slots/,
    ]) {
      expect(stdout).toMatch(text);
    }
  });

  test('does not, if a snapshot miscounts the coasted slots', async () => {
    const { record } = await recorded(COASTING);
    raise(record, 'C 0005', 8);
    expect(verify(record).failure).toMatch(/snapshot 5 does not follow its marked word/);
  });

  test.for([
    ['while it held words', { slotRate: 20_000 }, /coasted for 5 slots while it held words/],
    ['though coasting was off', {}, /coasting was off/],
  ])('does not, if it coasted %s', async ([, pace, message]) => {
    const { record } = await recorded({ ...TABLES, source: 'ports', ...pace });
    const status = readFileSync(record, 'latin1')
      .match(/(?<=< )S .*/g)
      .at(-8);
    raise(record, status, 13, 5);
    expect(verify(record).failure).toMatch(message);
  });
});

describe('a log of several runs', () => {
  /** As if the device had been reset between the jobs, each of which is cut short but the last. */
  async function joined(...jobs) {
    const logs = [];
    for (const [k, job] of jobs.entries()) {
      const { record } = await recorded({ ports: 4, slots: 300, ...job });
      const renewed = (line) =>
        seal(unseal(line).replace(/^(H000|I 00000001 )00000001/, `$1${hex(k + 1, 8)}`));
      const text = readFileSync(record, 'latin1').replace(/(?<=[<>] )[HI].*/g, renewed);
      logs.push(k < jobs.length - 1 ? text.replace(/^.* [<>] Q.*\n/gm, '') : text);
    }
    const path = join(scratch(), 'wire.log');
    writeFileSync(path, logs.join(''));
    return verify(path);
  }

  test('has each checked from empty queues', async () => {
    expect(await joined({}, { source: 'onboard', seed: 2 }, { guard: 2 })).toMatchObject({
      passed: true,
      restarts: 2,
      slots: 900,
    });
  });

  test('names the one at fault', async () => {
    expect((await joined({}, { fault: 'stuck:2,1' }, {})).failure).toMatch(
      /^after restart 1, .* from input 2 to output 1/,
    );
  });
});

describe('run and verify both name the VOQ', () => {
  const expectNamed = async (job, input, output) => {
    const { record, result } = await recorded(job);
    for (const { failure, mismatch } of [result, verify(record)]) {
      expect(failure, job.fault).toContain(`the VOQ from input ${input} to output ${output}`);
      expect(mismatch.voqs).toHaveLength(1);
    }
    return result;
  };

  test.for(['host', 'onboard', 'ports'])('of a stuck crosspoint, with %s cells', async (source) => {
    await expectNamed({ source, lag: source === 'ports' ? 10 : 0, slots: 2000, fault: 'stuck:6,1' }, 6, 1);
  });

  test.for(['host', 'onboard', 'ports'])(
    'of a stuck crosspoint in a snapshot run, with %s cells',
    async (source) => {
      const job = { source, snapshots: true, fault: 'stuck:6,1' };
      await expectNamed(job, 6, 1);
      // Fill spreads the difference to other VOQs.
      const { record, result } = await recorded({ ...job, deviceFill: true });
      for (const { mismatch } of [result, verify(record)])
        expect(mismatch.voqs[0]).toMatchObject({ input: 6, output: 1 });
    },
  );

  test('of a flipped counter bit, also when the count has healed before it can be read', async () => {
    const random = new Random(1);
    const evidence = new Set();
    for (let trial = 0; trial < shortOrFull(30, 60); trial++) {
      const [input, output, slot] = [random.below(4), random.below(4), 100 + random.below(200)];
      const fault = `flip:${input},${output},${[0, 0, 1, 2, 15][trial % 5]},${slot}`;
      const policy = ['stz', 'islip', 'round-robin'][trial % 3];
      const job = { ports: 4, policy, source: trial % 2 ? 'onboard' : 'host', slots: 900, fault };
      const { mismatch } = await expectNamed(job, input, output);
      expect(mismatch.toSlot).toBeGreaterThanOrEqual(slot);
      evidence.add(mismatch.voqs[0].evidence.split(' ')[0]);
    }
    expect([...evidence].sort()).toEqual(['had', 'holds']);
  });

  test('of a flip that no departure shows', async () => {
    const policy = () => ({ schedule: () => Array(8).fill(-1) });
    await expectNamed({ policy, slots: 100, fault: 'flip:3,4,9,50' }, 3, 4);
  });
});

describe('verify catches a report that is wrong in', () => {
  test.for([
    ['its clock count', 4, {}, /its slots took/],
    ['its clock count in real time', 4, { slotRate: 3000 }, /its timer ticked/],
    ['its arrivals', 5, {}, /arrived, not/],
    ['its drops', 7, {}, /dropped, not/],
    ['its digest', 10, {}, /digest/],
    ['its slot', 3, {}, /words do not allow/],
  ])('%s', async ([, field, job, message]) => {
    const { record } = await recorded({ ...job, slots: 500 });
    rewrite(record, (lines) => {
      const row = lines.findIndex((line, k) => k > 400 && line.includes('< S'));
      const [stamp, line] = lines[row].split(' < ');
      const fields = unseal(line).split(' ');
      fields[field] = hex(Number.parseInt(fields[field], 16) + 5000, 8);
      return lines.with(row, `${stamp} < ${seal(fields.join(' '))}`);
    });
    expect(verify(record)).toMatchObject({ passed: false, failure: expect.stringMatching(message) });
  });
});

describe('a bad log is refused with its place', () => {
  test.for([
    ['another file', () => ['slot,input,output'], /is not a wire log/],
    ['an empty file', () => [], /is not a wire log/],
    ['a later version', (lines) => lines.with(0, lines[0].replace('1', '2')), /version 2; it needs a newer/],
    ['a stray line', (lines) => lines.with(9, 'hello'), /line 10: expected a time/],
    ['a changed command', (lines) => lines.with(9, lines[9].replace('W', 'X')), /line 10: .* fails its CRC/],
    ['a missing command', (lines) => lines.toSpliced(9, 1), /line 10: command #6 is missing/],
    ['an endless line', (lines) => lines.with(9, 'x'.repeat(1 << 22)), /line 10: expected a time/],
  ])('%s', async ([, change, message]) => {
    const { record } = await recorded({ slots: 50 });
    rewrite(record, change);
    expect(() => verify(record)).toThrow(message);
    expect(() => verify(record)).toThrow(InputError);
  });
});
