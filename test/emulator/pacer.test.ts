import { expect, onTestFinished, test } from 'vitest';
import { STEP_MS } from '../../src/hardware/emulator/emulator.js';
import { SpeedMeter } from '../../src/hardware/emulator/speed-meter.js';
import { xbarctl } from '../support/cli.js';
import { startEmulator } from '../support/emulator.js';

test('a clock that loses time is reported with its real rate, once a run', () => {
  const emulator = { runs: 1, parameters: { clockHz: 12e6 } };
  const warnings = [];
  const meter = new SpeedMeter(emulator, (message) =>
    warnings.push(/\d+ MHz clock ran at [\d.]+/.exec(message)[0]),
  );
  const runAt = (speed, realMs) => {
    for (let ms = 0; ms < realMs; ms += STEP_MS / speed) meter.onStep(STEP_MS / speed - STEP_MS);
  };
  runAt(1, 2000);
  expect(warnings).toEqual([]);
  runAt(0.5, 2000);
  emulator.runs++;
  runAt(0.25, 2000);
  expect(warnings).toEqual(['12 MHz clock ran at 6', '12 MHz clock ran at 3']);
});

test('emulate says that it cannot keep up with a 500 MHz fabric', async () => {
  const emulator = await startEmulator('--ports', 16, '--clock', '500M', '--listen', 0);
  onTestFinished(emulator.stop);
  const busy = ['--source', 'onboard', '--policy', 'round-robin', '--load', 0.01, '--duration', '2s'];
  await xbarctl('run', '--device', emulator.device, ...busy);
  expect((await emulator.stop()).stderr).toMatch(
    /^warning: the emulator fell behind real time: its 500 MHz clock ran at/,
  );
});
