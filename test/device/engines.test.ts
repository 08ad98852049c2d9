import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { run } from '../../src/commands/library.js';
import { scratch } from '../support/cli.js';
import { IS_SHORT, sampled } from '../support/length.js';
import { figuresOf } from '../support/runs.js';
import { missing } from '../support/tools.js';

describe.skipIf(missing('verilator'))('the model and the Verilog under one controller', () => {
  const bothGive = async (job, file) => {
    const folder = scratch();
    const outcomes = [];
    for (const device of ['model', 'rtl']) {
      const path = join(folder, device);
      const result = await run({ ...job, device, [file]: path });
      outcomes.push({
        ...result,
        device: { ...result.device, name: '' },
        file: readFileSync(path, 'latin1'),
      });
    }
    expect(figuresOf(outcomes[1])).toEqual(figuresOf(outcomes[0]));
    expect(outcomes[0].device.agreed).toBe(true);
    return join(folder, 'rtl');
  };

  test('give the same departures and cycles', () => bothGive({ slots: 1100 }, 'departures'));

  test.for(
    sampled([
      { slots: 300, errorRate: 1e-3, latency: 4 },
      { slots: 300, source: 'ports', lag: 16, errorRate: 1e-3 },
      { slots: 20_000, source: 'onboard', slotRate: 300_000, guard: 3 },
    ]),
  )('give the same wire log: %j', (job) => bothGive(job, 'record'));

  test.skipIf(IS_SHORT || missing('vcd2fst', 'gtkwave'))(
    'give the same waves, which GTKWave reads',
    async () => {
      const vcd = await bothGive({ slots: 50, vcdFrom: 1, vcdFor: 2 }, 'vcd');
      execFileSync('vcd2fst', [vcd, `${vcd}.fst`]);
      const again = execFileSync('fst2vcd', [`${vcd}.fst`], { encoding: 'latin1', maxBuffer: 1 << 28 });
      const [, strobe] = /\$var wire 1 (\S+) strobe_o/.exec(again);
      expect(again.split('\n').filter((line) => line === `1${strobe}`).length).toBeGreaterThan(2);
      expect(again).toContain('$scope module voq_bank $end');
    },
  );
});
