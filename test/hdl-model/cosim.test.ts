import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { CoSimulation } from '../../hdl-model/cosim/compare.js';
import { RtlEngine } from '../../hdl-model/cosim/rtl-engine.js';
import { listSignals } from '../../hdl-model/cosim/signals.js';
import { deviceParameters } from '../../hdl-model/parameters.js';
import { compileRtl } from '../../src/hardware/emulator/verilator.js';
import { packagePath } from '../../src/support/package.js';
import { shortOrFull } from '../support/length.js';
import { missing } from '../support/tools.js';
import { CASES } from './cases.js';

async function coSimulation({ setup }) {
  const cosim = new CoSimulation(
    new RtlEngine(await compileRtl(setup, undefined, { optimize: 1 }), setup),
    setup,
  );
  onTestFinished(() => cosim.close());
  return cosim;
}

describe.skipIf(missing('verilator'))('the model and the Verilog', () => {
  test.for(shortOrFull([CASES[1]], CASES))(
    'agree on every clock with $name',
    { timeout: 600_000 },
    async (given) => {
      expect(await given.drive(await coSimulation(given), shortOrFull(0.1, 0.3))).toEqual([]);
    },
  );

  test('a planted difference is reported with its clock and signal', async () => {
    const cosim = await coSimulation(CASES[1]);
    await cosim.run({ clocks: 500 });
    cosim.ticking.bench.device.banks.memory[3] ^= 4;
    await expect(cosim.run({ clocks: 500 })).rejects.toThrow(
      'clock 500: inputs[1].voq_bank.lengths.memory_q[1] is 4 in the model and 0 in the Verilog',
    );
  });

  test('so is one in the model that skips clocks', async () => {
    const cosim = await coSimulation(CASES[1]);
    cosim.skipping.bench.device.watchdog.skip(1);
    await expect(cosim.run({ clocks: 100 })).rejects.toThrow(/clock 99: watchdog.left_q .* skipping model/);
  });
});

test('the comparison covers every register in the Verilog', () => {
  const compared = listSignals(
    deviceParameters({ ports: 2, tables: true, deviceFill: true, cellClocks: 8, clockHz: 200e6 }),
    'all',
  ).map(({ name }) => name);
  const uncompared = readdirSync(packagePath('hdl-model/rtl'))
    .filter((file) => file.endsWith('.v'))
    .flatMap((file) => {
      const source = readFileSync(packagePath(`hdl-model/rtl/${file}`), 'utf8').replace(
        /`ifdef FORMAL.*?`endif/gs,
        '',
      );
      // A block RAM goes by the name of its instance.
      const scope = file === 'block_ram.v' ? '' : file.replace('.v', '');
      return [...new Set(source.match(/\b\w+_q\b/g))].map((register) => `${scope}.${register}`);
    })
    .filter(
      (register) => !compared.some((name) => name.replace('with_tables.shown', 'shown').endsWith(register)),
    );
  expect(uncompared).toEqual([]);
});
