import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import {
  fabricFault,
  fabricParameters,
  verilogFabricParameters,
} from '../../../hdl-model/packets/parameters.js';
import { packagePath } from '../../../src/support/package.js';
import { missing } from '../../support/tools.js';

const REFUSED = [
  { given: { width: 12 }, message: /multiple of 8/, name: 'WIDTH_must' },
  { given: { cellBytes: 32 }, message: /64 bytes times a power of two/, name: 'CELL_BYTES_must' },
  { given: { cellBytes: 96 }, message: /not 96/, name: 'CELL_BYTES_must' },
  { given: { bufferCells: 100 }, message: /power of two/, name: 'BUFFER_CELLS_must' },
  { given: { bufferCells: 65_536 }, message: /to 32768 cells/, name: 'VOQ_BITS_must' },
  { given: { width: 1032, cellBytes: 258 }, message: /not 1032/, name: 'WIDTH_must' },
  { given: { width: 8, cellBytes: 512 }, message: /up to 256, not 512/, name: 'CELL_BYTES_must' },
  { given: { userBits: 0 }, message: /at least one bit/, name: 'USER_BITS_must' },
  { given: { maxFrameBytes: 0 }, message: /not 0/, name: 'MAX_FRAME_BYTES_must' },
  {
    given: { bufferCells: 4, maxFrameBytes: 1025 },
    message: /1 to 1024 bytes/,
    name: 'MAX_FRAME_BYTES_must',
  },
];

function elaborate(given) {
  const values = Object.entries(verilogFabricParameters(fabricParameters(given)));
  const folders = ['rtl', 'packets/rtl'].flatMap((folder) => ['-y', packagePath(`hdl-model/${folder}`)]);
  const settings = values.map(([name, value]) => `-Ppacket_switch.${name}=${value}`);
  const top = packagePath('hdl-model/packets/rtl/packet_switch.v');
  return spawnSync('iverilog', ['-g2005', '-tnull', ...folders, ...settings, top], { encoding: 'utf8' });
}

test.each([8, 24, 1024])('the defaults can be built at %i bits', (width) => {
  expect(fabricFault(fabricParameters({ width }), 16)).toBeUndefined();
});

test.for(REFUSED)('$given is refused', ({ given, message }) => {
  expect(fabricFault(fabricParameters(given), 16)).toMatch(message);
});

describe.skipIf(missing('iverilog'))('the Verilog', () => {
  test('is Verilog-2005', () => {
    expect(elaborate({})).toMatchObject({ status: 0, stderr: '' });
  });

  test.for(REFUSED)('refuses $given by name', ({ given, name }) => {
    expect(elaborate(given).stderr).toContain(name);
  });
});
