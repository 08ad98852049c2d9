import { once } from 'node:events';
import { createServer } from 'node:net';
import { createInterface } from 'node:readline';
import { HttpResponse, http } from 'msw';
import { setupServer } from 'msw/node';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { run } from '../../src/index.js';
import { packagePath } from '../../src/support/package.js';
import { openSerial } from '../../src/wire/link/serial.js';
import { scratch, xbarctl } from '../support/cli.js';
import { ptyPair } from '../support/emulator.js';
import { missing } from '../support/tools.js';

describe('text commands', () => {
  const driver = packagePath('examples/text-driver.mjs');
  const COMMANDS = ['CONNECT 1:1 2:2', 'CONNECT 2:1 1:2', 'CONNECT 1:1 2:2', 'OPEN'];
  const drive = (device) =>
    xbarctl(
      'run',
      '--driver',
      driver,
      '--device',
      device,
      '--ports',
      2,
      '--policy',
      'round-robin',
      '--slots',
      3,
    );

  function beSwitch(stream, commands, answer = () => 'OK') {
    createInterface({ input: stream }).on('line', (line) =>
      stream.write(`${answer(commands.push(line))}\r\n`),
    );
  }

  async function listen(serve) {
    const server = createServer(serve).listen(0, '127.0.0.1');
    onTestFinished(() => server.close());
    await once(server, 'listening');
    return `tcp://127.0.0.1:${server.address().port}`;
  }

  test.skipIf(missing('socat'))('over a serial port', async () => {
    const { host, device, socat } = await ptyPair(scratch());
    const channel = await openSerial(device, 115_200);
    onTestFinished(() => channel.close().finally(() => socat.kill()));
    const commands = [];
    beSwitch(channel.stream, commands);
    expect([(await drive(host)).code, commands]).toEqual([0, COMMANDS]);
  });

  test('over TCP', async () => {
    const commands = [];
    const { code } = await drive(await listen((socket) => beSwitch(socket, commands)));
    expect([code, commands]).toEqual([0, COMMANDS]);
  });

  test('a refusal ends the run', async () => {
    const commands = [];
    const answer = (count) => (count === 2 ? 'ERROR 17' : 'OK');
    const { code, stderr } = await drive(await listen((socket) => beSwitch(socket, commands, answer)));
    expect([code, commands]).toEqual([1, [...COMMANDS.slice(0, 2), 'OPEN']]);
    expect(stderr).toMatch(/failed at slot 1: the switch answered ERROR 17/);
  });
});

describe('JSON over HTTP', () => {
  const device = 'http://switch.test';
  const options = {
    driver: packagePath('examples/http-driver.mjs'),
    device,
    ports: 2,
    policy: 'round-robin',
  };

  function beSwitch(statusOf) {
    const requests = [];
    const server = setupServer(
      http.put(`${device}/api/connections`, async ({ request }) => {
        const { connections } = await request.json();
        const pairs = connections.map(({ input, output }) => `${input}>${output}`).join(' ');
        const count = requests.push([request.headers.get('authorization'), pairs]);
        return HttpResponse.text('busy', { status: statusOf(count) });
      }),
    );
    server.listen({ onUnhandledRequest: 'error' });
    onTestFinished(() => server.close());
    return requests;
  }

  test('each matching is one request, with the token', async () => {
    vi.stubEnv('SWITCH_TOKEN', 'abc');
    const requests = beSwitch(() => 200);
    expect((await run({ ...options, slots: 2 })).failure).toBeUndefined();
    expect(requests).toEqual(['0>0 1>1', '1>0 0>1', ''].map((pairs) => ['Bearer abc', pairs]));
  });

  test('an error ends the run', async () => {
    const requests = beSwitch((count) => (count === 2 ? 503 : 200));
    expect((await run({ ...options, slots: 9 })).failure).toMatch(
      /answered 503 busy.*the crosspoints are open/,
    );
    expect(requests.map(([, pairs]) => pairs)).toEqual(['0>0 1>1', '1>0 0>1', '']);
  });
});
