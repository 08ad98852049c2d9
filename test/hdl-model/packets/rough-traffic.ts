import assert from 'node:assert/strict';
import { IDLE } from '../../../hdl-model/model/sequencer.js';
import { heldFrames } from '../../../hdl-model/packets/counts.js';
import { cellBeats, frameBeats } from '../../../hdl-model/packets/parameters.js';
import { Random } from '../../../src/support/random.js';
import { hex } from '../../../src/wire/protocol/checksum.js';
import { startRun } from './bench.js';
import { Ledger } from './ledger.js';

const STEP = 300;

/**
 * Seeded abuse of a switch: pauses on both sides, floods, stalled outputs, new runs and resets. Every frame
 * is checked, and after each round the switch must drain. `bench` is a model that keeps step with `engine`.
 * Returns the names of what came about. It ends before `clocks` if those are enough.
 */
export async function roughTraffic(
  engine,
  bench,
  { parameters, fabric },
  { seed, clocks, isEnough = () => false },
) {
  const { ports } = parameters;
  const { maxFrameBytes, cellBytes, bufferCells } = fabric;
  const random = new Random(seed);
  const chance = (p) => random.fraction() < p;
  const pick = (items) => items[random.below(items.length)];
  const each = (count, make) => Array.from({ length: count }, (_, k) => make(k));
  const seen = new Set();
  let ledger = new Ledger(fabric);
  let runs = 0;

  const length = () => {
    if (chance(0.1)) return pick([maxFrameBytes, maxFrameBytes, maxFrameBytes + 1, 2 * maxFrameBytes]);
    if (chance(0.4)) return pick([1, fabric.width / 8, fabric.width / 8 + 1, cellBytes, cellBytes + 1]);
    return 1 + random.below(chance(0.2) ? maxFrameBytes : Math.min(4 * cellBytes, maxFrameBytes));
  };

  const frame = (port, hot) => ({
    port,
    destinations: pick([
      1 << hot,
      1 << hot,
      1 << random.below(ports),
      random.below(2 ** ports),
      2 ** ports - 1,
    ]),
    bytes: Uint8Array.from(each(length(), () => random.below(256))),
    clock: chance(0.02) ? bench.clock + random.below(STEP) : 0,
    slot: chance(0.01) ? random.below(40) : 0,
  });

  /** Enough for a step at each input that is loaded and is running short. */
  const arrivals = (loads, hot) =>
    loads.flatMap((load, port) => {
      const frames = [];
      if (bench.sources[port].left > 1 || !chance(load)) return frames;
      for (let bytes = (load * STEP * fabric.width) / 16; bytes > 0; bytes -= frames.at(-1).bytes.length) {
        frames.push(frame(port, hot));
      }
      return frames;
    });

  const newRun = () => {
    const slotClocks = Math.max(cellBeats(fabric), 2 * ports + 8) + 10;
    const settings = [
      ...(parameters.deviceFill && chance(0.7) ? [['F', '1']] : []),
      ...(chance(0.2) ? [['G', '3']] : []),
      ...(chance(0.2) ? [['T', hex(Math.floor(2 ** 32 / slotClocks))]] : []),
    ];
    const only = random.below(ports);
    const inputs = each(ports, (output) => (output === only ? random.below(ports) : -1));
    return startRun(ports, ++runs, { settings, words: chance(0.5) ? [{ inputs, slots: 50 }] : [] });
  };

  const step = async (stimulus) => {
    const response = await engine.run({ clocks: 1 + random.below(STEP), ...stimulus });
    ledger.receive(response.frames);
    assertDeviceInStep(bench);
    for (const [name, count] of Object.entries(response.counts)) if (count > 0) seen.add(name);
    for (const { bytes } of response.frames) seen.add(`${bytes.length} bytes`);
    if (response.restarted && heldFrames(response.counts) > 0) seen.add('a hello among frames');
    return response;
  };

  const drain = async () => {
    let response = await step({ clocks: 3 });
    for (let still = 0; response.framesLeft > 0 || heldFrames(response.counts) > 0; ) {
      response = await step();
      still = response.frames.length > 0 ? 0 : still + STEP / 2;
      assert(still < 10_000 + 100 * frameBeats(fabric), 'the switch hangs');
    }
    ledger.balance((await step({ clocks: cellBeats(fabric) + 8 })).counts);
    assertNoLeak(bench, bufferCells);
  };

  await step({ bytes: newRun() });
  while (bench.clock < clocks && !isEnough(seen)) {
    const hot = random.below(ports);
    const pauses = [
      ...each(ports, () => pick([0, 0, 30, 200])),
      ...each(ports, () => pick([0, 100, 245, 256])),
    ];
    const mac = chance(0.3) ? { bytesAClock: fabric.width / 41, fifoBytes: fabric.width } : undefined;
    const loads = each(ports, () => pick([0, 0.1, 1, 1]));
    for (const end = bench.clock + random.below(clocks / 12); bench.clock < end; ) {
      const hello = bench.host.transmitter.idle && chance(3000 / clocks);
      await step({
        pauses,
        mac,
        frames: ledger.send(arrivals(loads, hot)),
        bytes: hello ? newRun() : undefined,
      });
    }
    if (chance(0.25)) {
      if (heldFrames((await step({ pauses })).counts) > 0) seen.add('a reset among frames');
      await engine.run({ clocks: 1 + random.below(2), reset: true });
      ledger = new Ledger(fabric);
      // A UART that wakes inside a byte needs a pause to find the next.
      while (!bench.host.transmitter.idle) await step();
      await step({ clocks: STEP });
      await step({ bytes: newRun() });
    } else if (chance(0.6)) await drain();
  }
  await drain();
  return seen;
}

/** Between slots, the device holds just the cells that the fabric thinks it does. */
function assertDeviceInStep({ switch: { device, fabric } }) {
  if (device.sequencer.state !== IDLE) return;
  const told = fabric.inputs
    .flatMap(({ announcer }) => [...announcer.told])
    .reduce((sum, cells) => sum + cells);
  assert.equal(device.counters.arrived - device.counters.served, told);
}

function assertNoLeak({ switch: { fabric } }, cells) {
  for (const { free } of fabric.inputs) {
    assert.equal(free.put ^ free.take, cells, 'a cell has leaked');
    assert.equal(new Set(free.numbers).size, cells, 'a cell is free twice');
    assert(!free.sends.some(Boolean), 'a free cell counts as sent');
  }
  for (const { joiner } of fabric.outputs) assert.deepEqual(joiner.write, joiner.read);
}
