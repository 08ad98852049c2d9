import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { PacketCoSimulation } from '../../../hdl-model/packets/cosim/compare.js';
import { PacketRtlEngine } from '../../../hdl-model/packets/cosim/rtl-engine.js';
import { listPacketSignals } from '../../../hdl-model/packets/cosim/signals.js';
import { compileRtl } from '../../../src/hardware/emulator/verilator.js';
import { packagePath } from '../../../src/support/package.js';
import { shortOrFull } from '../../support/length.js';
import { missing } from '../../support/tools.js';
import { switchSetup } from './bench.js';
import { CASES, unseen } from './cases.js';

async function coSimulation({ setup, build }) {
  const verilog = new PacketRtlEngine(await compileRtl(setup, undefined, build), setup);
  const cosim = new PacketCoSimulation(verilog, setup);
  onTestFinished(() => cosim.close());
  return cosim;
}

describe.skipIf(missing('verilator'))('the packet switch in the model and in the Verilog', () => {
  test.for(shortOrFull(CASES.slice(0, 1), CASES))(
    'agree on every clock at $width bits, and count every frame',
    { timeout: 600_000 },
    async (given) => {
      const seen = await given.drive(await coSimulation(given), shortOrFull(0.2, 0.5));
      expect(unseen(seen, given.setup)).toEqual([]);
    },
  );

  test('a planted difference is reported with its clock and signal', async () => {
    const cosim = await coSimulation(CASES[0]);
    await cosim.run({ clocks: 50 });
    cosim.ticking.bench.switch.fabric.inputs[2].free.sends[5] = 1;
    await expect(cosim.run({ clocks: 50 })).rejects.toThrow(
      'clock 50: fabric.inputs[2].packet_input.free_cells.sends.memory_q[5] is 1 in the model and 0 in the Verilog',
    );
  });
});

test("the comparison covers every register in the fabric's Verilog", () => {
  const compared = listPacketSignals(switchSetup({ probe: 'all' })).map(({ name }) => name);
  const uncompared = readdirSync(packagePath('hdl-model/packets/rtl'))
    .flatMap((file) => {
      const source = readFileSync(packagePath(`hdl-model/packets/rtl/${file}`), 'utf8');
      const memories = [...source.matchAll(/block_ram #.* (\w+) \($/gm)].map(
        ([, name]) => `${name}.memory_q`,
      );
      const instances =
        file === 'cell_ram.v' ? ['packet_input.buffer', 'packet_output.rings'] : [file.replace('.v', '')];
      return [...(source.match(/\b\w+_q\b/g) ?? []), ...memories].flatMap((name) =>
        instances.map((instance) => `${instance}.${name}`),
      );
    })
    .filter((register) => !compared.some((name) => name.endsWith(register)));
  expect(uncompared).toEqual([]);
});
