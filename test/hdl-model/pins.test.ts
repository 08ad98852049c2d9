import { expect, test } from 'vitest';
import { ModelBench } from '../../hdl-model/cosim/model-bench.js';
import { deviceParameters, shiftLoadClocks, slotClocks } from '../../hdl-model/parameters.js';
import { hex } from '../../src/wire/protocol/checksum.js';
import { encodeCommand } from '../../src/wire/protocol/commands.js';

const PORTS = 3;

/** What `read` gives on each clock of a run of three rotating slots. Co-simulation holds the Verilog to the same. */
function watch(options, settings, read) {
  const bench = new ModelBench(deviceParameters({ ports: PORTS, baud: 3e6, ...options }), 3e6);
  const frames = ['H1', ...settings, 'W012/2', 'E', 'R'].map((frame, k) =>
    encodeCommand({ type: frame[0], seq: Math.max(k - 1, 0), body: frame.slice(1) }),
  );
  bench.transmitter.queue(Buffer.from(`${frames.join('\n')}\n`));
  while (!bench.device.session.running) bench.tick(false);
  const clocks = [];
  for (; bench.device.session.running; bench.tick(false)) clocks.push(read(bench.device));
  return clocks.join('');
}

test.for([
  [{}, []],
  [{ shiftClocks: 5 }, []],
  [{ shiftClocks: 2, deviceFill: true }, ['F1']],
])('shift registers settle for the guard time past their loading: %j', ([options, settings]) => {
  const guard = shiftLoadClocks({ ports: PORTS, shiftClocks: options.shiftClocks ?? 1 }) + 12;
  const pins = watch(options, [...settings, `G${hex(guard)}`], ({ sequencer, shiftOut }) =>
    sequencer.strobe ? 'X' : shiftOut.latch ? 'L' : shiftOut.enable ? 'e' : '.',
  );
  expect(pins.match(/Le*X/g)).toEqual(Array(3).fill(`L${'e'.repeat(12)}X`));
});

test('the shift clock is high, and then low, for its clocks', () => {
  const pins = watch({ shiftClocks: 3 }, ['G64'], ({ shiftOut }) => Number(shiftOut.clock));
  expect(pins.match(/(?<!1)(111000){9}(?!1)/g)).toHaveLength(3);
});

test('the ingress pins are asked about each output for their clocks, and taken in the last', () => {
  const pins = watch({ ingressClocks: 4 }, ['M2'], (device) =>
    device.ingressTake ? 'abc'[device.sequencer.fetchColumn] : device.sequencer.fetchColumn,
  );
  expect(pins.match(/000a111b222c/g)).toHaveLength(3);
  expect(pins.lastIndexOf('a') - pins.indexOf('a')).toBe(2 * slotClocks(PORTS, false, 4));
});

test('slow ingress pins do not lengthen slots with other cells', () => {
  const pins = watch({ ingressClocks: 4 }, ['M1'], ({ sequencer }) => Number(sequencer.strobe));
  expect(pins.lastIndexOf('1') - pins.indexOf('1')).toBe(2 * (PORTS + 6));
});
