import { spawnSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { checkDesign } from '../../src/hardware/gateware/design.js';
import { writeVivadoProject } from '../../src/hardware/gateware/vivado.js';
import { packagePath } from '../../src/support/package.js';
import { scratch } from '../support/cli.js';
import { missing } from '../support/tools.js';

function project(board) {
  const folder = join(scratch(), 'my [project] $1');
  writeVivadoProject(checkDesign({ board, ports: 12, baud: 3e6 }), folder);
  return folder;
}

function mockVivado(folder, script, slack = 1, year = 2023) {
  const mock = packagePath('test/gateware/vivado-mock.tcl');
  return spawnSync('tclsh', [mock, join(folder, script), String(slack), String(year)], { encoding: 'utf8' });
}

describe.skipIf(missing('tclsh', 'tcl'))('the Vivado scripts, against a mock', () => {
  test('build with the chosen parameters, from any folder', () => {
    const { stdout, stderr } = mockVivado(project('arty'), 'build.tcl');
    expect(stderr).toBe('');
    expect(stdout).toContain(
      'synth_design -top arty -part xc7a35ticsg324-1L -generic PORTS=12 -generic CLOCK_HZ=48000000 -generic BAUD=3000000',
    );
    expect(stdout).toMatch(/write_bitstream xbarctl.bit\n$/);
  });

  test('leave no bitstream when timing is missed', () => {
    const folder = project('netfpga-sume');
    writeFileSync(join(folder, 'xbarctl.bit'), 'an older build');
    const { stdout, stderr } = mockVivado(folder, 'build.tcl', -0.25);
    expect(stderr).toContain('misses setup timing by 0.25 ns');
    expect(stdout).not.toContain('write_bitstream');
    expect(existsSync(join(folder, 'xbarctl.bit'))).toBe(false);
  });

  test.each([
    ['arty', 'xc7a35t_0'],
    ['netfpga-sume', 'xc7vx690t_1'],
  ])('flash the FPGA of %s, and no other part on the chain', (board, fpga) => {
    expect(mockVivado(project(board), 'flash.tcl').stdout).toContain(`program_hw_devices ${fpga}\n`);
  });

  test('flash under the Vivado of 2016 too, which NetFPGA-SUME needs', () => {
    const { stdout, stderr } = mockVivado(project('netfpga-sume'), 'flash.tcl', 1, 2016);
    expect([stderr, stdout]).toEqual(['', expect.stringContaining('program_hw_devices xc7vx690t_1')]);
  });
});
