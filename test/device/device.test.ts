import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import CRC32 from 'crc-32';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { run } from '../../src/commands/library.js';
import { probe } from '../../src/commands/probe.js';
import { hex } from '../../src/wire/protocol/checksum.js';
import { encodeCommand, timerStep } from '../../src/wire/protocol/commands.js';
import { startEmulator } from '../support/emulator.js';
import { expectRunEqualsSimulation } from '../support/runs.js';
import { missing } from '../support/tools.js';
import { openTerminal } from './terminal.js';

const { XBARCTL_DEVICE, XBARCTL_BAUD } = process.env;

describe('the model', () => deviceSuite({ device: 'model' }));

describe.skipIf(missing('verilator'))('the Verilog', () => deviceSuite({ device: 'rtl' }));

describe.skipIf(missing('socat'))('the model over a pty', () => {
  const folder = mkdtempSync(join(tmpdir(), 'xbarctl-'));
  const device = join(folder, 'a pty, oddly named');
  let emulator = { stop() {} };
  beforeAll(async () => {
    emulator = await startEmulator('--pty', device, '--ports', 5);
  });
  afterAll(async () => {
    await emulator.stop();
    rmSync(folder, { recursive: true });
  });
  deviceSuite({ device });
});

if (XBARCTL_DEVICE) {
  describe(XBARCTL_DEVICE, () => deviceSuite({ device: XBARCTL_DEVICE, baud: Number(XBARCTL_BAUD ?? 1e6) }));
}

/** What every device must do. It assumes nothing of the device's size or speed. */
function deviceSuite(options) {
  test('a hello starts from nothing, and repeating it changes nothing', async () => {
    const device = await openTerminal(options);
    expect(await device.status()).toMatchObject({
      greeted: true,
      running: false,
      nextSeq: 0,
      slot: 0,
      digest: 0,
    });
    device.send(`W${device.columns()}`);
    device.sendAs(0, `H${hex(device.identity.nonce)}`);
    expect(await device.status()).toMatchObject({ nextSeq: 1, fifoLevel: 1 });
    device.sendAs(0, `H${hex(device.identity.nonce ^ 1)}`);
    expect(await device.status()).toMatchObject({ nextSeq: 0, fifoLevel: 0 });
  });

  test('cells arrive after the schedule, and leave into the digest', async () => {
    const device = await openTerminal(options);
    const { ports } = device.identity;
    device.send(
      `W${device.columns('1b', '0')}`,
      `W${device.columns('-b', '-a')}`,
      `W${device.columns('1', '0')}+2`,
    );
    device.send('R', 'E');
    const status = await device.until(({ running }) => !running);
    expect(status).toMatchObject({ slot: 5, arrived: 3, served: 3, dropped: 0 });

    // Input 1 holds two cells for output 0, and input 0 one for output 1. Both lengths, 2 and 1, have odd parity.
    const tags = new Uint8Array(5 * ports);
    tags.set([0xc1, 0xc0], 2 * ports);
    tags.set([0xc1], 3 * ports);
    expect(status.digest).toBe(CRC32.buf(tags) >>> 0);
  });

  test('a rotated word moves each input on by one output a slot', async () => {
    const device = await openTerminal(options);
    const { ports } = device.identity;
    device.send(`W${'-a'.repeat(ports)}`, `W${device.columns('0')}/${hex(ports - 2)}`, 'R', 'E');
    await device.until(({ running }) => !running);
    device.sendAs(0, 'Q');
    const queues = (await device.reports()).filter(({ kind }) => kind === 'queues');
    expect(queues.map(({ lengths }) => lengths[0])).toEqual([...Array(ports - 1).fill(0), 1]);
  });

  test('a slot takes the clocks that the device says, plus the guard time', async () => {
    const device = await openTerminal(options);
    device.send('G7', `W${device.columns()}+63`, 'R', 'E');
    const { cycle, waits } = await device.until(({ running }) => !running);
    expect(cycle - waits).toBe(100 * (device.identity.slotClocks + 7));
    expect(device.identity.slotClocks).toBeLessThanOrEqual(device.identity.ports + 8);
  });

  test('the longest guard time is kept in full', async () => {
    const device = await openTerminal(options);
    device.send('GFFFF', `W${device.columns()}+1`, 'R', 'E');
    const { cycle, waits } = await device.until(({ running }) => !running);
    expect(cycle - waits).toBe(2 * (device.identity.slotClocks + 0xffff));
  });

  test('a frame takes effect once, in order, and only if it is whole', async () => {
    const device = await openTerminal(options);
    const word = `W${device.columns('0')}`;
    const line = encodeCommand({ type: 'W', seq: 0, body: word.slice(1) });
    device.port.send([line.replace('W0000', 'W0001'), line.slice(0, -1), `${line}0`, `\xff${line}`]);
    expect(await device.status()).toMatchObject({ nextSeq: 0, fifoLevel: 0, gap: true });
    device.port.send([`${line}\r`, line]);
    expect(await device.status()).toMatchObject({ nextSeq: 1, fifoLevel: 1, gap: false });
    device.sendAs(2, word);
    expect(await device.status()).toMatchObject({ nextSeq: 1, fifoLevel: 1, gap: true, refused: false });
  });

  test('an endless line does no harm', async () => {
    const device = await openTerminal(options);
    device.port.send([`W000${'0a'.repeat(1500)}`]);
    device.send(`W${device.columns()}`);
    expect(await device.status()).toMatchObject({ nextSeq: 1, fifoLevel: 1, refused: false });
  });

  test.for([
    ['an input twice', (device) => device.columns('0', '0')],
    ['an output too few', (device) => device.columns().slice(1)],
    ['an output too many', (device) => `${device.columns()}-`],
    ['too long a hold', (device) => `${device.columns()}+10000`],
  ])('a word with %s is refused', async ([, body]) => {
    const device = await openTerminal(options);
    device.send(`W${body(device)}`);
    expect(await device.status()).toMatchObject({ refused: true, nextSeq: 0, fifoLevel: 0 });
  });

  test('a full FIFO takes no more', async () => {
    const device = await openTerminal(options);
    const { fifoWords } = device.identity;
    for (let count = 0; count <= fifoWords; count++) {
      device.send(`W${device.columns()}`);
      if (count % 32 === 0) await device.status();
    }
    expect(await device.status()).toMatchObject({ nextSeq: fifoWords, fifoLevel: fifoWords, gap: true });
  });

  test('a full VOQ drops cells and counts them', async () => {
    const device = await openTerminal(options);
    const { ports, voqCapacity } = device.identity;
    // The generator's state may be zero or anything else: at this threshold nearly every draw is a cell.
    device.send('M1', 'LFFFFFF', `W${device.columns()}+FFFF`, `W${device.columns()}+F`, 'R', 'E');
    const { arrived, dropped } = await device.until(({ running }) => !running);
    expect(arrived - dropped).toBe(ports * ports * voqCapacity);
    expect(dropped).toBeGreaterThan(0);
  });

  test('in real time a late word counts underruns, and then runs', async () => {
    const device = await openTerminal(options);
    device.send(`T${hex(timerStep(10_000, device.identity.clockHz))}`, `W${device.columns('-a')}+2`, 'R');
    expect(await device.until(({ waits }) => waits > 5)).toMatchObject({ slot: 3, lateSlot: 3, served: 0 });
    device.send(`W${device.columns('0')}`, 'E');
    expect(await device.until(({ running }) => !running)).toMatchObject({ slot: 4, served: 1 });
  });

  test('the watchdog pauses a run when the host falls silent', async () => {
    const device = await openTerminal(options);
    const { link } = device.port;
    device.send(`T${hex(timerStep(100, device.identity.clockHz))}`, `W${device.columns('0')}+FFFF`, 'R');
    let status = await device.status();
    for (const deadline = link.now() + 60_000; !(status.waits > 0) && link.now() < deadline; ) {
      status = (await device.port.receive(deadline)).at(-1) ?? status;
    }
    expect(status.tripped).toBe(true);
    expect(status.slot).toBeGreaterThanOrEqual(99);
    expect(status.slot).toBeLessThanOrEqual(102);
    await device.until(({ slot }) => slot > status.slot);
    device.send('X');
    expect((await device.status()).running).toBe(false);
  });

  test('the self-test passes', async () => {
    expect(await probe(options)).toMatchObject({ passed: true, protocol: 1 });
  });

  test.for([
    { policy: 'stz', phases: '40,12,37', slots: 600 },
    { policy: 'islip', traffic: 'bursty', slots: 400 },
    { policy: 'stz', source: 'onboard', slots: 5000 },
  ])('a run equals its simulation: %j', (job) => expectRunEqualsSimulation(job, options));

  test('a stopped run leaves confirmed results', async () => {
    const stop = new AbortController();
    const progress = (slots) => slots > 100 && stop.abort();
    const result = await run({ ...options, slots: 1e6 }, { signal: stop.signal, progress });
    expect(result.failure).toMatch(/^interrupted after/);
    expect(result.device).toMatchObject({ agreed: true, served: result.served });
  });
}
