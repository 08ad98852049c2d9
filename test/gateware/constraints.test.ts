import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { BOARDS } from '../../src/hardware/gateware/boards.js';
import { boardFile, checkDesign } from '../../src/hardware/gateware/design.js';
import { checkPacketDesign } from '../../src/hardware/gateware/packet-design.js';

const PIN_LINES = {
  ice40: { extension: 'pcf', pattern: /^set_io (?<pullUp>-pullup yes )?(?<port>\S+) (?<pin>\S+)/gm },
  vivado: {
    extension: 'xdc',
    pattern:
      /PACKAGE_PIN (?<pin>\w+) +IOSTANDARD \w+(?<pullUp> PULLUP true)?\} \[get_ports \{(?<port>\S+)\}\]/g,
  },
};

const DESIGNS = [
  ...Object.keys(BOARDS).map((board) => checkDesign({ board })),
  checkPacketDesign({ board: 'hx8k' }),
];

describe.each(DESIGNS)('$board.top', ({ board, parameters }) => {
  const top = readFileSync(boardFile(`${board.top}.v`), 'utf8');
  const { extension, pattern } = PIN_LINES[board.flow];
  const constraints = readFileSync(boardFile(`${board.top}.${extension}`), 'utf8');
  const pins = [...constraints.matchAll(pattern)].map((match) => match.groups);
  const ports = [...top.matchAll(/(in|out)put +wire +(?:\[ *(\d+):0\] +)?(\w+)/g)].flatMap(
    ([, direction, high, port]) =>
      Array.from({ length: Number(high ?? 0) + 1 }, (_, bit) => ({
        direction,
        port: high ? `${port}[${bit}]` : port,
      })),
  );

  test('gives every port a pin of its own', () => {
    expect(pins.map(({ port }) => port).sort()).toEqual(ports.map(({ port }) => port).sort());
    expect(new Set(pins.map(({ pin }) => pin)).size).toBe(pins.length);
  });

  test('pulls up every input but the oscillator, so that an unwired one is idle', () => {
    const inputs = ports.filter(
      ({ direction, port }) => direction === 'in' && !port.startsWith('oscillator'),
    );
    expect(pins.flatMap(({ port, pullUp }) => (pullUp ? [port] : [])).sort()).toEqual(
      inputs.map(({ port }) => port).sort(),
    );
  });

  test('has the parameters that a build sets', () => {
    const declared = [...top.matchAll(/parameter integer (\w+)/g)].map((match) => match[1]);
    expect(declared.sort()).toEqual(Object.keys(parameters).sort());
  });
});

test('arty.xdc holds the ingress pins to the delay that a build allows for', () => {
  const constraints = readFileSync(boardFile('arty.xdc'), 'utf8');
  const limit = (pin) => Number(new RegExp(`^set_max_delay .*${pin}.* (\\d+)$`, 'm').exec(constraints)?.[1]);
  expect(limit('ingress_output') + limit('ingress_n')).toBe(BOARDS.arty.ingressDelayNs);
});
