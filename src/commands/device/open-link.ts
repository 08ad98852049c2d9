import { randomInt } from 'node:crypto';
import { type EmulatorHooks, openEmulator } from '../../hardware/emulator/open-emulator.js';
import { VirtualLink } from '../../hardware/emulator/virtual-link.js';
import type { Link } from '../../wire/link/link.js';
import { openSerial } from '../../wire/link/serial.js';
import { type Channel, StreamLink } from '../../wire/link/stream-link.js';
import { openTcp } from '../../wire/link/tcp.js';
import type { RunHooks } from '../hooks.js';
import type { DeviceTarget } from '../options/resolve.js';

/** `ports` is the size of an emulated device. A board has its own. */
export async function openLink(
  target: DeviceTarget,
  ports: number,
  hooks?: EmulatorHooks & Pick<RunHooks, 'warn'>,
): Promise<Link> {
  if (target.kind === 'emulated') {
    const { engine, options } = target;
    const name = engine === 'rtl' ? 'the Verilog' : 'the model';
    return new VirtualLink(name, await openEmulator(engine, ports, options, hooks));
  }
  const { device, baud } = target;
  const open = (): Promise<Channel> =>
    device.startsWith('tcp:') ? openTcp(device) : openSerial(device, baud, hooks?.warn);
  return new StreamLink(await open(), open);
}

/** A fresh emulated device has no stale bytes to tell apart, and a fixed nonce lets its runs repeat exactly. */
export function chooseNonce({ kind }: DeviceTarget): number {
  return kind === 'emulated' ? 1 : randomInt(2 ** 32);
}
