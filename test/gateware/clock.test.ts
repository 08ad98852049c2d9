import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { BOARDS } from '../../src/hardware/gateware/boards.js';
import { pllSetting } from '../../src/hardware/gateware/clock.js';
import { missing } from '../support/tools.js';

describe('an iCE40 clock', () => {
  test("leaves the PLL out at the oscillator's own rate", () => {
    expect(pllSetting(BOARDS.hx8k, 12e6)).toEqual({ divide: 1, multiply: 1, outputDivide: 1 });
  });

  test.skipIf(missing('icepll', 'fpga-icestorm')).each([18, 24, 36, 48, 60, 72, 100.5])(
    'at %d MHz has the setting that icepll finds',
    (megahertz) => {
      const printed = execFileSync('icepll', ['-i', '12', '-o', String(megahertz)], { encoding: 'utf8' });
      const field = (name) => Number(new RegExp(`${name}: *(\\d+)`).exec(printed)[1]);
      expect(pllSetting(BOARDS.hx8k, megahertz * 1e6)).toEqual({
        divide: field('DIVR') + 1,
        multiply: field('DIVF') + 1,
        outputDivide: 2 ** field('DIVQ'),
      });
      // ice40_clock.v fixes this.
      expect(field('FILTER_RANGE')).toBe(1);
    },
  );

  test('that cannot be made exactly is refused, with the nearest that can', () => {
    expect(() => pllSetting(BOARDS.icebreaker, 50e6)).toThrow('the nearest is --clock 50250000');
  });
});

describe.each(['arty', 'netfpga-sume'])('the clock of %s', (name) => {
  test.each([12e6, 48e6, 100e6, 125e6])('is exactly %i Hz, with the VCO in range', (hz) => {
    const { divide, multiply, outputDivide } = pllSetting(BOARDS[name], hz);
    const vco = (BOARDS[name].oscillatorHz * multiply) / divide;
    expect(vco / outputDivide).toBe(hz);
    expect(vco).toBeGreaterThanOrEqual(600e6);
    expect(vco).toBeLessThanOrEqual(1200e6);
  });
});
