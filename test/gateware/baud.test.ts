import { expect, test } from 'vitest';
import { checkDesign } from '../../src/hardware/gateware/design.js';
import { checkHardware } from '../../src/hardware/options.js';

const FT2232H_RATES = [12e6, 8e6, ...Array.from({ length: 10_000 }, (_, k) => 96e6 / (k + 16))];
const distance = (baud) => Math.min(...FT2232H_RATES.map((rate) => Math.abs(rate / baud - 1)));

/** The rate itself if it is accepted, or else the one suggested. */
function outcome(board, clock, baud) {
  try {
    return checkDesign({ board, clock, baud }).device.baud;
  } catch (error) {
    return Number(/the nearest is --baud (\d+)$/.exec(error.message)[1]);
  }
}

test.each([
  ['arty', 48e6],
  ['arty', 100e6],
  ['netfpga-sume', 125e6],
  ['hx8k', 60e6],
  ['icebreaker', 18e6],
])('%s at %i Hz accepts and suggests only what its bridge can make', (board, clock) => {
  const divided = Array.from({ length: 40 }, (_, k) => Math.round(clock / (k + 4)));
  for (const baud of [...divided.filter((rate) => rate <= 12e6), 7e6, 9e6, 11e6, 12e6]) {
    const given = outcome(board, clock, baud);
    expect(distance(given), `${baud} gave ${given}`).toBeLessThanOrEqual(given === baud ? 0.02 : 0.002);
    expect(outcome(board, clock, given)).toBe(given);
  }
});

test.each([9600, 115_200, 921_600, 1e6, 2e6, 3e6, 6e6, 8e6, 12e6])('the Arty takes %i baud', (baud) => {
  expect(outcome('arty', 48e6, baud)).toBe(baud);
});

test('an emulated cable has no bridge', () => {
  expect(checkHardware(8, { clock: 48e6, baud: 9.6e6 }).baud).toBe(9.6e6);
});
