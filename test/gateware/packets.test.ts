import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratch, start } from '../support/cli.js';
import { missing } from '../support/tools.js';

async function bitstream(flags, out = join(scratch(), 'core')) {
  const args = ['bitstream', '--json', '--out', out, ...flags.split(' ')];
  const { stdout, stderr } = await start(args, { env: { PATH: '' } }).done;
  return stdout ? JSON.parse(stdout) : stderr;
}

describe.skipIf(missing('iverilog'))('under Icarus', () => {
  test.each([
    ['--board netfpga-sume --packets --snapshots --baud 3M --cell-bytes 256', [256, 200e6, 3e6, 1, 0, 256]],
    ['--board netfpga-plus --device-fill --clock 250MHz --cell-bytes 1KiB', [1024, 250e6, 1e6, 0, 1, 1024]],
  ])('the folder of %s is whole, and has the flags as its defaults', async (flags, values) => {
    const { out: cwd, module, sources } = await bitstream(flags);
    expect(sources.toSorted()).toEqual(readdirSync(cwd).sort());
    const names = ['WIDTH', 'CLOCK_HZ', 'BAUD', 'SNAPSHOTS', 'DEVICE_FILL', 'CELL_BYTES'];
    const shown = names.map((name) => `queues.${name}`).join(', ');
    writeFileSync(
      join(cwd, 'user.v'),
      `module user; ${module} queues (); initial $display(${shown}); endmodule`,
    );
    execFileSync('iverilog', ['-g2005', '-s', 'user', 'user.v', ...sources], { cwd });
    expect(execFileSync('vvp', ['a.out'], { cwd, encoding: 'utf8' }).match(/\d+/g).map(Number)).toEqual(
      values,
    );
  });
});

test.each([
  ['--board netfpga-sume --packets --ports 8', 'has 5 streams'],
  ['--board netfpga-plus --cell-bytes 64', 'a cell must be 256 bytes times a power of two'],
  ['--board hx8k --packets --buffer-cells 1024', 'the packet buffers need 64 block RAMs or more'],
  ['--board hx8k --packets --shift-clocks 2', 'has no pins for --shift-clocks'],
])('%s is refused', async (flags, message) => {
  expect(await bitstream(flags)).toContain(message);
});

test('a wrapper without snapshots gets a warning', async () => {
  expect((await bitstream('--board netfpga-plus')).warnings[0]).toMatch(/^without --snapshots/);
});

test("a wrapper's modules all begin with xbar_, each in a file of its name", async () => {
  const { out, sources, fabric } = await bitstream('--board netfpga-sume --packets');
  const modules = sources.flatMap((name) =>
    readFileSync(join(out, name), 'utf8').match(/(?<=^module )\w+/gm),
  );
  expect(modules.map((module) => `${module}.v`)).toEqual(sources);
  expect(modules.filter((module) => !module.startsWith('xbar_'))).toEqual([]);
  expect(modules).toEqual(expect.arrayContaining(['xbar_device', 'xbar_uart_rx', 'xbar_output_queues_sume']));
  expect(fabric.userBits).toBe(128);
});

test('Verilog that an earlier build left in the folder is kept, and gets a warning', async () => {
  const out = scratch();
  writeFileSync(join(out, 'one_hot_mux.v'), 'older');
  const { warnings } = await bitstream('--board netfpga-plus --snapshots', out);
  expect(warnings[0]).toContain('1 Verilog file that this build did not write, such as one_hot_mux.v');
  expect(readFileSync(join(out, 'one_hot_mux.v'), 'utf8')).toBe('older');
});
