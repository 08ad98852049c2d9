import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { scratch, start } from '../support/cli.js';
import { startEmulator } from '../support/emulator.js';
import { missing } from '../support/tools.js';
import { plugIn } from '../support/udp.js';

const PATIENT = { timeout: 120_000, interval: 20 };
/** A slow clock, so that the emulator stays near real time on a busy machine. */
const DEVICE = ['--ports', 2, '--tables', '--device-fill', '--clock', '1M', '--baud', '125k'];
const CONTROL = ['--baud', '125k', '--source', 'packets', '--policy', 'birkhoff:table=8', '--device-fill'];
const FRAMES = 35;

/** Sends frames for 0.7 s while the controller is stopped, which goes on before or after they have all come out. */
async function stopHost(flags, { untilHeard }) {
  const { base, hosts } = await plugIn(2);
  const { device, stop } = await startEmulator(...DEVICE, '--udp', base, '--pty', join(scratch(), 'xbar'));
  onTestFinished(stop);
  let heard = 0;
  hosts[1].on('message', () => heard++);
  const send = () => hosts[0].send(Buffer.alloc(60, 0xff), base, '127.0.0.1');
  const hear = (frames) => vi.waitUntil(() => heard === frames, PATIENT);

  const { child, done } = start([
    'run',
    '--device',
    device,
    ...CONTROL,
    ...flags,
    '--duration',
    'forever',
    '--json',
  ]);
  onTestFinished(() => child.kill('SIGKILL'));
  send();
  await hear(1);

  child.kill('SIGSTOP');
  const began = performance.now();
  for (let frame = 1; frame <= FRAMES; frame++) {
    send();
    await sleep(began + (700 * frame) / FRAMES - performance.now());
  }
  if (untilHeard) await hear(1 + FRAMES);
  child.kill('SIGCONT');
  await hear(1 + FRAMES);

  child.kill('SIGINT');
  const { code, stdout } = await done;
  const result = JSON.parse(stdout);
  expect([code, result.failure]).toEqual([0, undefined]);
  expect(result).toMatchObject({ device: { agreed: true }, frames: { dropped: 0 } });
  return result;
}

describe.skipIf(missing('socat'))('over a pty, a host that is stopped for 0.7 s', () => {
  test('costs no underrun and no frame', async () => {
    const { device } = await stopHost(['--slot-rate', '10k'], { untilHeard: false });
    expect(device.underruns).toBe(0);
  });

  test('does not hold frames up in lockstep either', async () => {
    const { device, warnings } = await stopHost(['--period', 500, '--lag', 500], { untilHeard: true });
    expect(device.coastedSlots).toBeGreaterThan(0);
    expect(warnings).toContainEqual(expect.stringContaining('coasted'));
  });
});
