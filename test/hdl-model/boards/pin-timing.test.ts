import { describe, expect, test } from 'vitest';
import { checkDesign } from '../../../src/hardware/gateware/design.js';
import { sampled } from '../../support/length.js';
import { missing } from '../../support/tools.js';
import { sealed, simulate } from './bench.js';
import { HELLO, PORTS, rotate, shifted, strobed, WORD_BITS } from './pins.js';

const WORDS = ['30-14', '430-1', '1430-'];

/** What `bitstream` would build, for the bench. */
function design(options) {
  const { board, device, pins, parameters, warnings } = checkDesign({ ports: PORTS, ...options });
  const { CLOCK_HZ, SHIFT_CLOCKS, INGRESS_CLOCKS } = parameters;
  // The multiplexers take a microsecond.
  const guard = pins.shiftLoadClocks + Math.ceil(device.clockHz / 1e6);
  return { board, pins, guard, warnings, parameters: { CLOCK_HZ, SHIFT_CLOCKS, INGRESS_CLOCKS } };
}

const joined = ({ joins }) =>
  joins.slice(-WORD_BITS).includes('x') ? 'unsettled' : shifted({ chain: joins });

/** The arrivals that the device reports, from a source that takes 50 ns beyond the FPGA's own delay. */
function arrivals({ board, parameters }) {
  const source = { WIRED: 1, ANSWER_NS: board.ingressDelayNs + 50 };
  const { lines } = simulate([HELLO, 'M0002', 'W001-----', 'R002', 220], { ...parameters, ...source });
  return lines.filter((line) => line[0] === 'A');
}

const FROM_INPUT_1_TO_OUTPUT_3 = [sealed('A 0000 0000000200')];

describe.skipIf(missing('iverilog'))('slow parts on the headers', () => {
  describe.each(
    sampled([
      { board: 'icebreaker', clock: 12e6 },
      { board: 'icebreaker', clock: 24e6 },
      { board: 'arty', clock: 48e6 },
      { board: 'hx8k', clock: 60e6 },
    ]),
  )('with the defaults of $board at $clock Hz', (options) => {
    test('74HC595s keep up, and the guard past their loading lets multiplexers settle', () => {
      const { guard, parameters, warnings } = design(options);
      const { clocks, violations } = rotate(guard, parameters);
      expect([violations, warnings]).toEqual([[], []]);
      expect(strobed(clocks).map(joined)).toEqual(WORDS);
    });

    test('a slow source is heard', () => {
      expect(arrivals(design(options))).toEqual(FROM_INPUT_1_TO_OUTPUT_3);
    });
  });

  test('a guard that only covers the loading leaves the multiplexers unsettled', () => {
    const { pins, parameters } = design({ board: 'arty' });
    const strobes = strobed(rotate(pins.shiftLoadClocks, parameters).clocks);
    expect(strobes.map(shifted)).toEqual(WORDS);
    expect(new Set(strobes.map(joined))).toEqual(new Set(['unsettled']));
  });

  test('at one clock a step, the Arty is too fast for both, and the build warns', () => {
    const fast = design({ board: 'arty', shiftClocks: 1, ingressClocks: 1 });
    expect(rotate(fast.guard, fast.parameters).violations).toEqual([
      'clock pulse',
      'data set-up',
      'latch pulse',
      'latch set-up',
    ]);
    expect(arrivals(fast)).not.toEqual(FROM_INPUT_1_TO_OUTPUT_3);
    expect(fast.warnings).toEqual([
      expect.stringContaining('--shift-clocks 3'),
      expect.stringContaining('--ingress-clocks 4'),
    ]);
  });
});
