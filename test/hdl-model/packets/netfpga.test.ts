import { describe, expect, test } from 'vitest';
import { packagePath } from '../../../src/support/package.js';
import { missing } from '../../support/tools.js';
import { runBench } from '../boards/bench.js';
import { written } from '../boards/written.js';

const FRAMES = 29;
const CELL_BEATS = 8;
const FLAGS = { clock: 12e6, baud: 3e6, snapshots: true, deviceFill: true };

// For each stream, its bits in tuser's source and destinations.
const BOARDS = [
  { board: 'netfpga-sume', width: 256, streams: [0x01, 0x04, 0x10, 0x40, 0xaa] },
  { board: 'netfpga-plus', width: 1024, streams: [0x01, 0x04, 0x0a] },
];

const digits = (value, bits) =>
  BigInt.asUintN(bits, BigInt(value))
    .toString(16)
    .padStart(bits / 4, '0');

/** Frame `number` of netfpga_bench.v as it leaves: each beat has the tuser of its cell's first. */
function benchFrame(number, { width, streams }) {
  const source = (1 << (number % 9)) & 0xff;
  const destinations = (number * 37) & 0xff;
  const physical = streams.findIndex((bits) => bits & source);
  const input = physical < 0 ? streams.length - 1 : physical;
  const stamp = (beat) => digits((number << 16) | beat, 32);
  const user = (beat) =>
    stamp(beat).repeat(3) + digits(((destinations << 24) | (source << 16)) ^ (beat ? -1 : 0), 32);
  const beats = Array.from({ length: (number % 19) + 1 }, (_, beat) => {
    const last = beat === number % 19;
    const keep = digits((1n << BigInt(width / 8 - (last ? number % 32 : 0))) - 1n, width / 8);
    return `${input} ${+last} ${keep} ${user(beat - (beat % CELL_BEATS))} ${stamp(beat).repeat(width / 32)}`;
  });
  return { input, beats, outputs: [...streams.keys()].filter((output) => streams[output] & destinations) };
}

describe.skipIf(missing('iverilog'))(
  'a NetFPGA wrapper, as bitstream writes it and from an unknown state',
  () => {
    test.for(BOARDS)('for $board passes each frame to the streams that tuser names', (board) => {
      const { streams, width } = board;
      const rotation = `W002${'01234'.slice(0, streams.length)}/FFFF`;
      const { files } = written({ board: board.board, packets: true, ...FLAGS });
      const { printed, lines } = runBench(
        [...files, packagePath('test/hdl-model/packets/netfpga_bench.v')],
        ['H0001', 'M0002', 'F0011', rotation, 'R003', 25, 'N000', 200],
        { PORTS: streams.length, WIDTH: width, FRAMES },
      );

      const frames = Array.from({ length: FRAMES }, (_, number) => benchFrame(number, board));
      for (const output of streams.keys()) {
        const left = [...printed.matchAll(new RegExp(`^beat ${output} (.*)`, 'gm'))].map(([, beat]) => beat);
        // Inputs may take turns in any order, but with whole frames.
        const byInput = left
          .join('\n')
          .concat('\n')
          .match(/(\d 0 .*\n)*\d 1 .*\n/g)
          .sort((a, b) => a[0] - b[0]);
        const wanted = frames
          .filter(({ outputs }) => outputs.includes(output))
          .sort((a, b) => a.input - b.input);
        expect(byInput).toEqual(wanted.map(({ beats }) => `${beats.join('\n')}\n`));
      }

      const nowhere = frames.filter(({ outputs }) => outputs.length === 0).length;
      const out = frames.flatMap(({ outputs }) => outputs).length;
      const counts = lines
        .find((line) => line.startsWith('N'))
        .match(/ \w{8}/g)
        .map((field) => Number.parseInt(field, 16));
      expect(counts).toEqual([FRAMES, out + nowhere - FRAMES, out, nowhere, 0, 0, 0, 0]);
      const pins = counts.map((count) => digits(count, 32)).reverse();
      expect(printed.match(/^status .*/gm).at(-1)).toBe(`status 1 ${pins.join('')}`);
      expect(printed.match(/^register .*/gm)).toEqual([
        'register read 0 0',
        'register write 0',
        'register read 0 0',
        'register write 0',
      ]);
    });
  },
);
