import { describe, expect, test } from 'vitest';
import { clog2 } from '../../../hdl-model/parameters.js';
import { sampled } from '../../support/length.js';
import { missing } from '../../support/tools.js';
import { here, runBench } from './bench.js';
import { elaborate, written } from './written.js';

// What docs/hardware.md says that each board has pins for.
const HEADERS = {
  icebreaker: { outputs: 0, inputs: 8, outputPins: 4, button: true },
  hx8k: { outputs: 12, selectPins: 4, inputs: 16, outputPins: 4 },
  arty: { outputs: 8, selectPins: 3, inputs: 16, outputPins: 5, button: true },
  'netfpga-sume': { outputs: 0, inputs: 0 },
};

const lowest = (bits, count) => bits.padStart(count, '0').slice(-count);
const inverted = (bits) => bits.replace(/[01]/g, (bit) => 1 - bit);

/** Rotates a word once round, through the shift registers, with cells from the ingress pins. */
function rotateOnce(options) {
  const { outputs, selectPins = 1, inputs, outputPins = 1 } = HEADERS[options.board];
  const design = written({ ...options, shiftClocks: 1, ingressClocks: inputs > 0 ? 1 : undefined });
  const { board, device, pins, files } = design;
  const word = `W002-${'123456789ABC'.slice(0, device.ports - 1)}/FF`;
  const script = [
    'H000CAFE',
    'M0002',
    `G001${pins.shiftLoadClocks.toString(16).toUpperCase()}`,
    word,
    'R003',
    20 + 3 * device.ports,
  ];
  const { printed, lines } = runBench([...files, here('top_bench.v')], script, {
    ...{ OSCILLATOR_HZ: board.oscillatorHz, BAUD: device.baud, OUTPUT_PINS: outputPins },
    ...{ SELECT_PINS: outputs * selectPins || 1, ENABLE_PINS: outputs || 1, INGRESS_PINS: inputs || 1 },
  });
  const fields = (text) => Object.fromEntries(text.split(' ').map((field) => field.split('=')));
  const clocks = [...printed.matchAll(/^pins (.*) device (.*)/gm)].map((match) => match.slice(1).map(fields));
  return { lines, clocks };
}

/** What a board's pins should show of the device's ports. */
function expectedPins(device, { board, ports }) {
  const { outputs, selectPins, inputs, outputPins } = HEADERS[board];
  const pins = { strobe: device.strobe, shift: device.shift };
  if (board === 'icebreaker') pins.lightsN = inverted(device.lights);
  else pins.lights = device.lights;
  if (board === 'netfpga-sume') pins.pmod = '011111111000';
  if (inputs > 0)
    Object.assign(pins, { output: lowest(device.output, outputPins), events: device.events, clock: '10' });
  if (outputs > 0) {
    const fits = clog2(ports) <= selectPins;
    const selects = device.select
      .match(new RegExp(`.{${clog2(ports)}}`, 'g'))
      .map((bits) => lowest(bits, selectPins));
    pins.select = lowest(fits ? selects.join('') : '', outputs * selectPins);
    pins.enable = lowest(fits ? device.enable : '', outputs);
  }
  return pins;
}

describe.skipIf(missing('iverilog'))('a top, as bitstream builds it', () => {
  test.for(
    sampled([
      { board: 'icebreaker', ports: 9, clock: 24e6, baud: 6e6 },
      { board: 'hx8k', ports: 13, clock: 48e6, baud: 12e6 },
      { board: 'arty', ports: 8, baud: 12e6 },
      { board: 'arty', ports: 9, clock: 32e6, baud: 8e6 },
      { board: 'netfpga-sume', ports: 3, baud: 12e6 },
    ]),
  )('for $board with $ports ports makes its clock, and joins each pin to the device', (options) => {
    const { lines, clocks } = rotateOnce(options);
    const { inputs, button = false } = HEADERS[options.board];
    expect(lines[0]).toMatch(/^I 00000001 0000CAFE/);
    expect(clocks.filter(([, device]) => device.strobe === '1').length).toBeGreaterThan(options.ports);

    const isWrong = ([pins, device]) =>
      Object.entries(expectedPins(device, options)).some(([name, bits]) => pins[name] !== bits) ||
      device.ingress !== lowest(inputs > 0 ? pins.ingress : '', options.ports);
    // The first is the clock's start, before it has ever been high.
    expect(clocks.slice(1).find(isWrong)).toBeUndefined();
    expect(clocks.map(([, device]) => device.reset).join('')).toMatch(
      button ? /^1{1024,}0+1+$/ : /^1{1024,}0+$/,
    );
  });

  const FLAGS = { ports: 3, clock: 24e6, baud: 2e6, fifoWords: 64 };
  const VALUES = { PORTS: 3, CLOCK_HZ: 24e6, BAUD: 2e6, FIFO_WORDS: 64 };
  const UNFLAGGED = { VOQ_BITS: 13, WATCHDOG_CLOCKS: 777 };
  const FEATURES = [
    [{ snapshots: true }, { SNAPSHOTS: 1, TABLES: 0, DEVICE_FILL: 0 }],
    [{ tables: true }, { SNAPSHOTS: 1, TABLES: 1, DEVICE_FILL: 0 }],
    [{ deviceFill: true }, { SNAPSHOTS: 0, TABLES: 0, DEVICE_FILL: 1 }],
  ];
  const SIZES = { cellBytes: 512, bufferCells: 16, maxFrameBytes: 1600 };
  const SIZE_VALUES = { CELL_BYTES: 512, BUFFER_CELLS: 16, MAX_FRAME_BYTES: 1600 };

  function expectParameters(options, changes, path, values) {
    for (const [features, featureValues] of FEATURES) {
      const wanted = { ...VALUES, ...featureValues, ...values, ...changes };
      const design = written({ ...FLAGS, ...features, ...options }, changes);
      expect(elaborate(design, path, Object.keys(wanted))).toEqual(wanted);
    }
  }

  test.each(Object.keys(HEADERS))('for %s hands each parameter to the device', (board) => {
    const changes = { ...UNFLAGGED, INGRESS_CLOCKS: 7 };
    expectParameters({ board, shiftClocks: 5 }, changes, 'core.device', { SHIFT_CLOCKS: 5 });
  });

  test('for packets on hx8k hands each parameter to the switch', () => {
    const options = { board: 'hx8k', packets: true, cellBytes: 4, bufferCells: 16, maxFrameBytes: 50 };
    const values = { WIDTH: 8, CELL_BYTES: 4, BUFFER_CELLS: 16, MAX_FRAME_BYTES: 50 };
    expectParameters(options, UNFLAGGED, 'packet_switch', values);
  });

  test.for([
    { board: 'netfpga-sume', PORTS: 5, WIDTH: 256 },
    { board: 'netfpga-plus', PORTS: 3, WIDTH: 1024 },
  ])('for packets on $board hands each parameter to the switch', ({ board, PORTS, WIDTH }) => {
    const options = { board, packets: true, ports: PORTS, ...SIZES };
    const values = { PORTS, WIDTH, USER_BITS: 128, USER_PER_CELL: 1, STALL_CLOCKS: 4096, ...SIZE_VALUES };
    for (const changes of [{}, { WIDTH: 512, USER_BITS: 40, USER_PER_CELL: 0, STALL_CLOCKS: 99 }]) {
      expectParameters(options, changes, 'queues.packet_switch', values);
    }
  });

  test.each([
    ['icebreaker', false, { CLOCK_HZ: 24e6 }, 'CLOCK_HZ_must_be_what_the_PLL_makes'],
    ['hx8k', false, { CLOCK_HZ: 24e6, PLL_MULTIPLY: 64, PLL_OUTPUT_DIVIDE: 16 }, 'CLOCK_HZ_must'],
    ['hx8k', false, { CLOCK_HZ: 24e6, PLL_MULTIPLY: 4, PLL_OUTPUT_DIVIDE: 2 }, 'PLL_setting_must'],
    ['hx8k', false, { CLOCK_HZ: 30e6, PLL_MULTIPLY: 60, PLL_OUTPUT_DIVIDE: 24 }, 'PLL_setting_must'],
    ['hx8k', false, { CLOCK_HZ: 6e6, PLL_OUTPUT_DIVIDE: 2 }, 'PLL_setting_must'],
    ['hx8k', false, { PLL_DIVIDE: 2 }, 'PLL_setting_must'],
    ['arty', false, { CLOCK_HZ: 50e6 }, 'CLOCK_HZ_must'],
    ['netfpga-sume', false, { PLL_DIVIDE: 7 }, 'CLOCK_HZ_must'],
    ['hx8k', true, { PORTS: 5 }, 'PORTS_must_be_at_most_4'],
    ['hx8k', true, { CLOCK_HZ: 24e6 }, 'CLOCK_HZ_must'],
    ['netfpga-sume', true, { USER_BITS: 31 }, 'USER_BITS_must'],
    ['netfpga-plus', true, { BUFFER_CELLS: 100 }, 'BUFFER_CELLS_must'],
  ])('for %s (packets: %s) refuses %o', (board, packets, changes, name) => {
    expect(elaborate(written({ board, packets }, changes))).toContain(name);
  });
});
