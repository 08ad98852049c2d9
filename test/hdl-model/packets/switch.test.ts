import { describe, expect, test } from 'vitest';
import { ModelBench } from '../../../hdl-model/cosim/model-bench.js';
import { PacketModelEngine } from '../../../hdl-model/packets/cosim/model-engine.js';
import { droppedFrames, heldFrames } from '../../../hdl-model/packets/counts.js';
import { readBits } from '../../../hdl-model/packets/model/beat.js';
import { lines, startRun, switchSetup } from './bench.js';
import { Ledger } from './ledger.js';

const SMALL = { ports: 4, width: 64, cellBytes: 64, bufferCells: 16, maxFrameBytes: 200, stallClocks: 300 };
const STARTED = 4000;

/** A model whose every frame is checked. Co-simulation holds the Verilog to it. */
function checkedSwitch(changes = {}) {
  const setup = switchSetup({ ...SMALL, ...changes });
  const engine = new PacketModelEngine(setup);
  const ledger = new Ledger(setup.fabric);
  const run = async (clocks, { frames = [], ...stimulus } = {}) => {
    const response = await engine.run({ clocks, frames: ledger.send(frames), ...stimulus });
    ledger.receive(response.frames);
    return response;
  };
  return { run, engine };
}

function frames(count, port, destinations, length, { from = 0, every = 0 } = {}) {
  return Array.from({ length: count }, (_, k) => {
    const bytes = Uint8Array.from({ length }, (_, at) => at + 7 * k + port);
    return { port, destinations, bytes, clock: from + k * every };
  });
}

const perOutput = (out) => [0, 1, 2, 3].map((output) => out.filter(({ port }) => port === output).length);
const pausing = (output, chance) => Object.assign(Array(8).fill(0), { [4 + output]: chance });

describe('the packet switch', () => {
  test('moves frames only while a run goes on, and keeps them for the next', async () => {
    const { run } = checkedSwitch();
    expect((await run(STARTED, { frames: frames(3, 0, 0b0010, 100) })).frames).toHaveLength(0);
    expect((await run(STARTED, { bytes: startRun(4, 1) })).frames).toHaveLength(3);
    await run(1000, { bytes: lines([['X', '']], 3) });
    expect((await run(STARTED, { frames: frames(2, 1, 0b0101, 100) })).frames).toHaveLength(0);
    expect((await run(STARTED, { bytes: startRun(4, 2) })).frames).toHaveLength(4);
  });

  test('announces cells again after a hello has made the device forget them', async () => {
    const { run, engine } = checkedSwitch({ bufferCells: 32 });
    const words = [{ inputs: [-1, -1, -1, -1], slots: 0x10000 }];
    await run(STARTED, { bytes: startRun(4, 1, { words }), frames: frames(5, 2, 0b1000, 129) });
    expect(engine.bench.host.device.length(2, 3)).toBe(15);
    expect((await run(STARTED, { bytes: startRun(4, 2) })).frames).toHaveLength(5);
  });

  test('stores a flooded frame once, holds as many cells as its buffer has, and gets them all back', async () => {
    const { run } = checkedSwitch({ maxFrameBytes: 1024 });
    for (let round = 1; round <= 3; round++) {
      await run(1000, { bytes: lines([['H', `F${round}`]]) });
      // The second finds nine cells of the ten that it needs, and leaves those to the next.
      const offered = [7, 10, 9, 1].flatMap((cells) => frames(1, 0, 0b1111, 64 * cells));
      await run(1000, { frames: offered });
      const { frames: out, counts } = await run(STARTED, { bytes: startRun(4, round) });
      expect(out).toHaveLength(4 * 2);
      expect(counts).toMatchObject({ in: 4 * round, copies: 6 * round, bufferFull: 2 * round });
    }
  });

  test('takes a frame as long as its buffer', async () => {
    const { run } = checkedSwitch({ maxFrameBytes: 1024 });
    expect(
      (await run(STARTED, { bytes: startRun(4, 1), frames: frames(1, 0, 2, 1024) })).frames,
    ).toHaveLength(1);
  });

  test('shares a buffer: a VOQ takes no frame while it is longer than the free cells are many', async () => {
    const { run } = checkedSwitch({ bufferCells: 64 });
    const offered = [0, 1, 2].flatMap((output) =>
      frames(50, 3, 1 << output, 64, { from: 1000 * output + 100, every: 20 }),
    );
    await run(STARTED, { frames: offered });
    const { frames: out } = await run(2 * STARTED, { bytes: startRun(4, 1) });
    // Each gets half of what is left, and the frame that tips it over.
    expect(perOutput(out)).toEqual([33, 16, 8, 0]);
  });

  test('lets one VOQ have all of a large buffer but the reserve', async () => {
    const { run } = checkedSwitch({ bufferCells: 2048 });
    const { counts } = await run(10 * STARTED, {
      frames: frames(2048, 0, 0b0010, 64, { from: STARTED, every: 16 }),
    });
    expect(heldFrames(counts)).toBe(2048 - 4 * 64 + 1);
  });

  test('copies a flooded frame to all but its crowded VOQs, and counts the copies that it drops', async () => {
    const { run } = checkedSwitch();
    await run(STARTED, {
      frames: [...frames(9, 0, 0b0100, 64), ...frames(2, 0, 0b1110, 100, { from: 1000 })],
    });
    const { frames: out, counts } = await run(STARTED, { bytes: startRun(4, 1) });
    expect(perOutput(out)).toEqual([0, 2, 9, 2]);
    expect(counts).toMatchObject({ in: 11, copies: 4, out: 13, bufferFull: 2 });
  });

  test.each([
    [false, [0, 8, 16, 24, 32, 40, 48, 56, 64, 72]],
    [true, [0, 0, 0, 0, 0, 0, 0, 0, 64, 64]],
  ])('passes tuser on with userPerCell %s', async (userPerCell, users) => {
    const { run, engine } = checkedSwitch({ userPerCell });
    const { outputs, layout } = engine.bench.switch.fabric;
    await run(STARTED, { bytes: startRun(4, 1) });
    const seen = [];
    // The bench gives each beat the frame's tag, here 0, plus its offset.
    for (let clock = 0; clock < 200; clock++) {
      await run(1, { frames: frames(clock === 0 ? 1 : 0, 0, 0b0010, 80) });
      if (outputs[1].sender.valid) seen.push(readBits(outputs[1].rings.shown, layout.userAt, 32));
    }
    expect(seen).toEqual(users);
  });

  test.each([64, 197, 200])(
    'passes a frame of the most bytes, %i, and drops one a byte longer',
    async (most) => {
      const { run } = checkedSwitch({ maxFrameBytes: most });
      const offered = [most, most + 1, 5000, 1].flatMap((length) => frames(1, 3, 1, length));
      const { frames: out, counts } = await run(2 * STARTED, { bytes: startRun(4, 1), frames: offered });
      expect(out.map(({ bytes }) => bytes.length)).toEqual([most, 1]);
      expect(counts).toMatchObject({ tooLong: 2, bufferFull: 0 });
    },
  );

  test('loses nothing to an output that is merely slow, and announces each cell once', async () => {
    const { run, engine } = checkedSwitch({ bufferCells: 256 });
    const offered = [0, 1, 2, 3].flatMap((port) =>
      frames(20, port, 0b0001, 200, { from: STARTED, every: 200 }),
    );
    const { counts } = await run(40_000, { bytes: startRun(4, 1), frames: offered, pauses: pausing(0, 230) });
    expect(counts).toMatchObject({ out: 80, retries: 0 });
    expect(engine.bench.host.device.counters).toMatchObject({ arrived: 80 * 4, served: 80 * 4 });
  });

  test('retries only cells that were announced before the output fell behind, and those once', async () => {
    const { run } = checkedSwitch({ bufferCells: 256 });
    const words = [{ inputs: [-1, -1, -1, -1], slots: 200 }];
    const stimulus = {
      bytes: startRun(4, 1, { words }),
      frames: frames(100, 1, 0b0001, 64),
      pauses: pausing(0, 248),
    };
    const { counts } = await run(40_000, stimulus);
    expect(counts.out).toBe(100);
    expect(counts.retries).toBeGreaterThan(0);
    // The ring takes 15 at once.
    expect(counts.retries).toBeLessThanOrEqual(100 - 15);
  });

  test('lets a stalled output lose its own frames and no others', async () => {
    const { run } = checkedSwitch();
    const offered = frames(50, 0, 0b0011, 200, { from: STARTED, every: 200 });
    const stalled = await run(20_000, { bytes: startRun(4, 1), frames: offered, pauses: pausing(0, 256) });
    expect(stalled.frames.map(({ port }) => port)).toEqual(Array(50).fill(1));
    // A ring of 16 cells holds four such frames.
    expect(heldFrames(stalled.counts)).toBe(4);
    expect(stalled.counts.outputStalled).toBe(46);
    expect(heldFrames((await run(200)).counts)).toBe(0);
  });

  test('stretches the slot to a long cell', async () => {
    const { run } = checkedSwitch({ cellBytes: 512, bufferCells: 32, maxFrameBytes: 2000 });
    const offered = frames(4, 0, 0b1111, 2000);
    const { counts } = await run(3 * STARTED, { bytes: startRun(4, 1), frames: offered });
    expect(counts).toMatchObject({ out: 16, retries: 0 });
    const [before, after] = [await run(1), await run(6400)];
    expect(after.slots - before.slots).toBe(100);
  });

  test('corrupts nothing when the slots are shorter than a cell', async () => {
    const { run, engine } = checkedSwitch({ cellBytes: 128, bufferCells: 32 });
    const { host, switch: joined } = engine.bench;
    // As beside a device that was built without CELL_CLOCKS.
    const hasty = new ModelBench({ ...host.device.parameters, cellClocks: 0 }, host.device.parameters.baud);
    Object.assign(engine.bench, { host: hasty });
    Object.assign(joined, { device: hasty.device });

    const words = [{ inputs: [0, 1, 2, 3], slots: 0x10000 }];
    const offered = [0, 1, 2, 3].flatMap((port) => frames(8, port, 1 << port, 200));
    const { counts } = await run(2 * STARTED, { bytes: startRun(4, 1, { words }), frames: offered });
    expect([counts.out, droppedFrames(counts)]).toEqual([32, 0]);
    expect(counts.retries).toBeGreaterThan(0);
  });
});
