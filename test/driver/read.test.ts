import { once } from 'node:events';
import { createServer } from 'node:net';
import { createInterface } from 'node:readline';
import { describe, expect, onTestFinished, test } from 'vitest';
import { run } from '../../src/index.js';
import { packagePath } from '../../src/support/package.js';
import { xbarctl } from '../support/cli.js';
import { recorder } from './support.js';

const JOB = { ports: 3, policy: 'round-robin', slots: 6 };

describe('read()', () => {
  /** `report` is given the last call's inputs and its number. */
  const reading = (report) => ({
    ...recorder(),
    read() {
      return report([...this.calls.at(-1).inputs], this.calls.length);
    },
  });

  test('confirms each matching, and without it the result says that none was', async () => {
    const { failure, driver } = await run({ ...JOB, driver: reading((inputs) => Int8Array.from(inputs)) });
    expect([failure, driver]).toMatchObject([undefined, { changes: 6, readBack: 6, opened: true }]);
    expect((await run({ ...JOB, driver: recorder() })).driver.readBack).toBeNull();
  });

  test('fails the run on other crosspoints, and counts no slot that had them', async () => {
    const driver = reading((inputs, call) => (call === 4 ? [0, 2, -1] : inputs));
    expect(await run({ ...JOB, driver })).toMatchObject({
      slots: 3,
      driver: { changes: 4, readBack: 3, opened: true },
      failure:
        'at slot 3 the switch reports other crosspoints than were set: output 1 is on input 2, not on input 1; ' +
        'output 2 is open, not on input 2; the crosspoints are open',
    });
  });

  test('shows a switch that stays closed at the end', async () => {
    const { failure, driver } = await run({
      ...JOB,
      driver: reading((inputs) => inputs.map((input, output) => (input < 0 ? output : input))),
    });
    expect([failure, driver.opened]).toEqual([
      expect.stringMatching(/^after the last call .* may still be CLOSED$/),
      false,
    ]);
  });

  test.for([[undefined], [[0, 1]], [['0', '1', '2']], ['012']])('may not return %j', async ([value]) => {
    const { failure } = await run({ ...JOB, driver: reading(() => value) });
    expect(failure).toMatch(
      /failed to read the switch at slot 0: read\(\) must return an input or -1 for each of the 3/,
    );
  });

  test('is held to the timeout', async () => {
    const driver = reading((inputs, call) => (call === 2 ? new Promise(() => {}) : inputs));
    expect((await run({ ...JOB, driver, driverTimeout: 200 })).failure).toMatch(
      /read the switch at slot 1: no answer.*are open$/,
    );
  });
});

describe('the Polatis driver', () => {
  const driver = packagePath('examples/polatis-driver.mjs');

  /** A 24×24 switch. It never closes a path from the input `dead`, and hangs up after so many `lines`. */
  async function startMock({ dead, lines = Infinity } = {}) {
    const heard = [];
    let pairs = [];
    const obey = (command) => {
      const [from, to] = [...command.matchAll(/\(@(.*?)\)/g)].map(([, list]) => list.split(',').map(Number));
      if (command === ':oxc:swit:size?') return '24,24';
      if (command === '*opc?') return '1';
      if (command === ':oxc:swit:conn:stat?')
        return [0, 1].map((side) => `(@${pairs.map((pair) => pair[side])})`).join();
      if (command === ':oxc:swit:disc:all') pairs = [];
      else if (command.startsWith(':oxc:swit:conn:only '))
        pairs = from
          .map((input, k) => [input, to[k]])
          .filter(([input]) => input !== dead)
          .sort();
      return [];
    };
    const server = createServer((socket) =>
      createInterface({ input: socket, crlfDelay: Infinity }).on('line', (line) => {
        if (heard.push(line) > lines) socket.end();
        else socket.write(`${line.split(';').flatMap(obey)}\r\n`);
      }),
    ).listen(0, '127.0.0.1');
    onTestFinished(() => server.close());
    await once(server, 'listening');
    return { device: `tcp://127.0.0.1:${server.address().port}`, heard };
  }

  test('sets each matching, reads it back, and leaves the switch open', async () => {
    const { device, heard } = await startMock();
    const { code, stdout } = await xbarctl(
      'run',
      '--driver',
      driver,
      '--device',
      device,
      '--ports',
      3,
      '--policy',
      'round-robin',
      '--slots',
      2,
    );
    expect([code, stdout]).toEqual([0, expect.stringContaining('each read back as set')]);
    expect(heard).toEqual([
      ':oxc:swit:size?',
      ':oxc:swit:conn:only (@1,2,3),(@25,26,27);*opc?',
      ':oxc:swit:conn:stat?',
      ':oxc:swit:conn:only (@3,1,2),(@25,26,27);*opc?',
      ':oxc:swit:conn:stat?',
      ':oxc:swit:disc:all;*opc?',
      ':oxc:swit:conn:stat?',
    ]);
  });

  test('follows a policy that leaves outputs open', async () => {
    const { device } = await startMock();
    const result = await run({ driver, device, ports: 24, policy: 'islip', load: 0.3, slots: 50 });
    expect([result.failure, result.driver.readBack]).toEqual([undefined, result.driver.changes]);
  });

  test.for([
    [{ dead: 2 }, 3, /at slot 0 .*: output 1 is open, not on input 1; the crosspoints are open$/],
    [{ lines: 3 }, 3, /at slot 1: the switch closed the connection.*may still be CLOSED$/],
    [{}, 25, /to start: .*"24,24", which does not hold --ports 25/],
  ])('fails the run on a switch with %j and %d ports', async ([faults, ports, message]) => {
    const { device } = await startMock(faults);
    expect((await run({ ...JOB, ports, driver, device })).failure).toMatch(message);
  });
});
