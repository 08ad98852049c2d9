import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { BOARDS } from '../../../src/hardware/gateware/boards.js';
import { verilogPaths } from '../../../src/hardware/gateware/design.js';
import { missing } from '../../support/tools.js';
import { sealed, simulate, VENDOR_CELLS } from './bench.js';
import { CHAIN_OFF, HELLO, PORTS, parallel, rotate, shifted, strobed, WORD_BITS } from './pins.js';

const clocksWhere = (clocks, holds) =>
  clocks.flatMap((pins, clock) => (clock > 0 && holds(pins, clocks[clock - 1]) ? [clock] : []));

const rotation = (guard) => rotate(guard).clocks;

describe.skipIf(missing('iverilog'))('a board under Icarus', () => {
  test.each(Object.keys(BOARDS))('%s is plain Verilog-2005', (name) => {
    const sources = [VENDOR_CELLS, ...verilogPaths(BOARDS[name])];
    const args = ['-g2005', '-t', 'null', '-s', BOARDS[name].top, ...sources];
    expect(() => execFileSync('iverilog', args, { stdio: 'pipe' })).not.toThrow();
  });

  test('powers up with every crosspoint open, and lights its link LED', () => {
    const { clocks, lines } = simulate([]);
    expect(lines).toEqual([]);
    expect(clocks.filter((pins) => pins.enable || pins.strobe || pins.chain !== CHAIN_OFF)).toEqual([]);
    expect([clocks[0].link, clocks.at(-1).link]).toEqual([0, 1]);
  });

  test.each([2_940_000, 3_060_000])('at 3 Mbaud, answers the hello of a host at %i baud', (baud) => {
    const { lines, clocks } = simulate([HELLO, 90], { HOST_BAUD: baud });
    expect(lines).toEqual([
      sealed('I 00000001 0000CAFE 00000005 00B71B00 002DC6C0 00000100 0000FFFF 0000000B'),
    ]);
    expect(clocks.filter((pins) => pins.restart)).toHaveLength(1);
    expect(clocks.at(-1).link).toBe(0);
  });

  test.each([0, 7])('breaks before it makes, with a guard of %i clocks', (guard) => {
    const clocks = rotation(guard);
    expect(strobed(clocks).map(parallel)).toEqual(['30-14', '430-1', '1430-']);

    const changes = clocksWhere(clocks, (now, before) => now.select !== before.select);
    const breaks = clocksWhere(clocks, (now, before) => !now.enable && before.enable);
    const makes = clocksWhere(clocks, (now, before) => now.enable && !before.enable);
    const strobes = clocksWhere(clocks, (now) => now.strobe);
    const slot = PORTS + 6 + guard;
    expect(changes).toEqual([0, 1, 2].map((k) => changes[0] + k * slot));
    expect(breaks.slice(0, 2)).toEqual(changes.slice(1).map((clock) => clock - 1));
    expect(clocks.at(-1).enable).toBe(0);
    expect(makes).toEqual(changes.map((clock) => clock + guard + 1));
    expect(strobes).toEqual(makes.map((clock) => clock + 1));
  });

  test('has the word in a 74HC595 chain by the strobe, given a guard of two clocks a bit', () => {
    expect(strobed(rotation(2 * WORD_BITS)).map(shifted)).toEqual(['30-14', '430-1', '1430-']);
  });

  test('with a shorter guard, leaves the chain off rather than half shifted', () => {
    const clocks = rotation(2 * WORD_BITS - 1);
    expect(strobed(clocks).map(shifted)).toEqual(['off', 'off', 'off']);
    expect(new Set(clocks.map(shifted))).toEqual(new Set(['off', '30-14', '430-1', '1430-']));
  });

  test('never closes a word that is not a matching', () => {
    const { clocks } = simulate([HELLO, 'R000', 'W00130-13', 'W00101234', 2]);
    expect(new Set(clocks.map(parallel))).toEqual(new Set(['-----', '01234']));
  });

  test('opens every crosspoint when the host goes silent, in the middle of a held word', () => {
    const watchdog = 1500;
    const { clocks } = simulate([HELLO, 'W00030-14+FFFF', 'R001', 45], { WATCHDOG_CLOCKS: watchdog });
    const [lastFrame] = clocksWhere(clocks, (pins) => pins.running);
    const breaks = clocksWhere(clocks, (now, before) => !now.enable && before.enable);
    expect(breaks).toHaveLength(1);
    expect(breaks[0] - lastFrame).toBeGreaterThanOrEqual(watchdog);
    expect(breaks[0] - lastFrame).toBeLessThanOrEqual(watchdog + PORTS + 6);
    expect([parallel(clocks[breaks[0] - 1]), shifted(clocks[breaks[0] - 1])]).toEqual(['30-14', '30-14']);
    expect(new Set(clocks.slice(breaks[0] + 1).map((pins) => parallel(pins) + shifted(pins)))).toEqual(
      new Set(['-----off']),
    );
  });

  test.each([
    { wired: 0, arrivals: '0000000000' },
    { wired: 1, arrivals: '0000000200' },
  ])('reports arrivals $arrivals with $wired ingress pins wired', ({ wired, arrivals }) => {
    const { lines, clocks } = simulate([HELLO, 'M0002', 'W001-----', 'R002', 180], { WIRED: wired });
    expect(lines.filter((line) => line[0] === 'A')).toEqual([sealed(`A 0000 ${arrivals}`)]);
    expect(clocks.filter((pins) => pins.take).map((pins) => pins.output)).toEqual([0, 1, 2, 3, 4]);
    expect(clocks.find((pins) => pins.take).strobe).toBe(1);
  });

  test('built with fill and snapshots, joins a port that the word left idle, and reports it', () => {
    const script = [HELLO, 'F0003', 'W001!-c----+1', 'E002', 'R003', 300];
    const { clocks, lines } = simulate(script, { SNAPSHOTS: 1, DEVICE_FILL: 1 });
    expect(strobed(clocks).map(parallel)).toEqual(['-----', '2----']);
    expect(lines.find((line) => line[0] === 'C')).toMatch(/^C 0000 0+2 0+1 0+1 0+ /);
  });
});
