import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test, vi } from 'vitest';
import { Player } from '../../src/control/driver/player.js';
import { run } from '../../src/index.js';
import { packagePath } from '../../src/support/package.js';
import { scratch, start } from '../support/cli.js';
import { allOpen, readSchedule, recorder } from './support.js';

const SMALL = { ports: 3, policy: 'round-robin', slots: 40 };
const never = () => new Promise(() => {});

describe('time', () => {
  /** Plays on a clock that moves only when it is waited for, or by `cost(slot)` while a matching is set. */
  async function play(cost) {
    const scheduler = {
      reconfig: { delay: 4 },
      schedule: (slot, _, schedule) => slot % 10 >= 4 && schedule.set(slot % 20 < 10 ? [0, 1] : [1, 0]),
    };
    const job = { ports: 2, scheduler, traffic: { arrivals() {} }, slots: 50, statistics: { onSlot() {} } };
    const player = new Player(job);
    let now = 0;
    const waitToward = async (slot) => {
      now = slot;
    };
    const handed = [];
    const set = async ({ slot }) => {
      handed.push([slot, now]);
      now += cost(slot);
    };
    await player.play(set, { now: () => now, waitToward }, () => false);
    return { handed, late: player.late, worst: player.worstLateSlots, end: now };
  }

  test('a matching is handed over as its dark slots begin, and may take all of them', async () => {
    const handed = [4, 14, 24, 34, 44].map((slot) => [slot, slot - 4]);
    expect(await play(() => 4)).toEqual({ handed, late: 0, worst: 0, end: 50 });
  });

  test('a slow call makes itself and the next late, and the run then catches up', async () => {
    const { handed, ...figures } = await play((slot) => (slot === 14 ? 13 : 0));
    expect(handed.map(([, at]) => at)).toEqual([0, 10, 23, 30, 40]);
    expect(figures).toEqual({ late: 2, worst: 9, end: 50 });
  });

  test('in real time nothing comes early, and late changes are counted and warned of', async () => {
    const driver = recorder((call) => call === 10 && sleep(50));
    const start = performance.now();
    const result = await run({ ...SMALL, slotRate: 200, driver });
    expect(driver.calls.filter(({ slot, at }) => at - start < slot * 5)).toEqual([]);
    expect(result.driver).toMatchObject({ changes: 40, opened: true });
    expect(result.driver.late).toBeGreaterThanOrEqual(8);
    expect(result.driver.worstLateMs).toBeGreaterThan(45);
    expect(result.warnings).toContainEqual(expect.stringMatching(/of 40 changes were late/));
  });
});

describe('the switch is opened', () => {
  const expectOpened = (driver) =>
    expect([driver.calls.at(-1).inputs, driver.closed]).toEqual([allOpen(3), 1]);

  test('when the driver fails, with the results up to there', async () => {
    const driver = recorder((call) => call === 6 && Promise.reject(new Error('mirror stuck')));
    const result = await run({ ...SMALL, driver });
    expect(result.failure).toMatch(/^the driver failed at slot 5: mirror stuck.*; the crosspoints are open$/);
    expect(result.slots).toBe(5);
    expectOpened(driver);
  });

  test('when a call times out, and that call is aborted', async () => {
    const driver = recorder((call) => call === 3 && never());
    const { failure } = await run({ ...SMALL, driver, driverTimeout: 20 });
    expect(failure).toMatch(/at slot 2: no answer in 20 ms/);
    expect(driver.calls.slice(-2).map(({ signal }) => signal.aborted)).toEqual([true, false]);
    expectOpened(driver);
  });

  test('when the policy throws', async () => {
    const driver = recorder();
    const policy = () => ({ schedule: (slot) => (slot < 3000 ? [0, 1, 2] : undefined) });
    await expect(run({ ports: 3, policy, driver })).rejects.toThrow(/slot 3000/);
    expectOpened(driver);
  });

  test('when an endless run is stopped, which is no failure', async () => {
    const stop = new AbortController();
    const driver = recorder((call) => call === 20 && stop.abort());
    const result = await run(
      { ports: 3, policy: 'pim', duration: Infinity, driver },
      { signal: stop.signal },
    );
    expect(result.failure).toBeUndefined();
    expectOpened(driver);
  });

  test('or else the result says that it is not', async () => {
    const result = await run({
      ...SMALL,
      driver: recorder((call) => call > 2 && never()),
      driverTimeout: 10,
    });
    expect(result.failure).toMatch(/failed to open the crosspoints.*may still be CLOSED$/);
    expect(result.driver.opened).toBe(false);
  });
});

describe('from the command line', () => {
  /** Runs a driver file that logs its calls, does `more` in each, and leaves a timer running. */
  function startDriver(more, ...args) {
    const folder = scratch();
    const [file, log] = ['driver.mjs', 'log'].map((name) => join(folder, name));
    const source = `import { appendFileSync } from 'node:fs';
      setInterval(() => {}, 1000);
      export default { set(inputs, { slot }) { appendFileSync(${JSON.stringify(log)}, inputs + '\\n'); ${more} } };`;
    writeFileSync(file, source);
    const running = start(['run', '--driver', file, '--ports', 3, '--policy', 'round-robin', ...args]);
    return { ...running, log, lastCall: () => readFileSync(log, 'utf8').trim().split('\n').at(-1) };
  }

  test('Ctrl-C opens the switch, and the summary says that nothing was read back', async () => {
    const { child, done, log, lastCall } = startDriver('', '--slot-rate', 20);
    await vi.waitUntil(() => existsSync(log), { timeout: 60_000 });
    child.kill('SIGINT');
    const { code, stdout, stderr } = await done;
    expect([code, lastCall()]).toEqual([1, '-1,-1,-1']);
    expect(stdout).toContain('nothing was read back');
    expect(stderr).toMatch(/error: interrupted after \d+ slots; the crosspoints are open\n$/);
  });

  test('so does an error that the driver leaves unhandled', async () => {
    const stray = "if (slot === 2) Promise.reject(new Error('socket hung up'));";
    const { done, lastCall } = startDriver(stray, '--slot-rate', 20);
    const { code, stderr } = await done;
    expect([code, lastCall()]).toEqual([1, '-1,-1,-1']);
    expect(stderr).toMatch(/unhandled: socket hung up \(driver.mjs:3\); the crosspoints are open\n/);
    expect(stderr).not.toMatch(/^ +at /m);
  });

  test('the driver in the docs receives the matchings that --schedule writes', async () => {
    const cwd = scratch();
    const page = readFileSync(packagePath('docs/drivers.md'), 'utf8');
    writeFileSync(join(cwd, 'print.mjs'), /```js\n(.*?)```/s.exec(page)[1]);
    const args = /^xbarctl (run --driver print.mjs .*)$/m.exec(page)[1].split(' ');
    const { code, stdout } = await start(args, { cwd }).done;
    const rows = readSchedule(join(cwd, 'schedule.csv')).map(({ slot, inputs }) => `slot ${slot}: ${inputs}`);
    expect([code, rows.length > 10]).toEqual([0, true]);
    expect(stdout.match(/^slot \d+: .*$/gm).slice(0, -1)).toEqual(rows);
  });
});

test.each([
  [{ source: 'ports', lag: 8 }, /reads no cells back/],
  [{ deviceFill: true }, /done by the gateware/],
  [{ guard: 10 }, /--guard is for a device.*try --reconfig/],
  [{ latency: 3 }, /--latency is for a device/],
  [{ driver: {} }, /method set\(inputs\)/],
  [{ driver: 'no-such-driver.mjs' }, /cannot read no-such-driver.mjs/],
])('refuses %j', async (options, message) => {
  await expect(run({ ...SMALL, driver: recorder(), ...options })).rejects.toThrow(message);
});
