import type { EmulatorOptions } from '../../hardware/emulator/emulator-options.js';
import { EMULATOR_OPTIONS } from '../../hardware/emulator/emulator-options.js';
import { type EmulatorHooks, openEmulator } from '../../hardware/emulator/open-emulator.js';
import { ENGINES, type EngineName } from '../../hardware/emulator/open-engine.js';
import { VirtualLink } from '../../hardware/emulator/virtual-link.js';
import { checkBaud } from '../../hardware/options.js';
import { InputError } from '../../support/errors.js';
import { flagOf } from '../../support/format.js';
import type { Link } from '../../wire/link/link.js';
import { openSerial } from '../../wire/link/serial.js';
import { StreamLink } from '../../wire/link/stream-link.js';
import { openTcp } from '../../wire/link/tcp.js';
import type { RunHooks } from '../hooks.js';

export interface LinkOptions extends EmulatorOptions {
  /** `model` (the default), `rtl`, a serial port, or `tcp://HOST:PORT`. */
  device?: string;
}

export const LINK_OPTIONS: (keyof LinkOptions)[] = ['device', ...EMULATOR_OPTIONS];

const EMULATED_ONLY = [
  'clock',
  'fifoWords',
  'ingressClocks',
  'shiftClocks',
  'latency',
  'errorRate',
  'vcd',
  'fault',
] as const;

export function isEmulated(device = 'model'): device is EngineName {
  return ENGINES.includes(device as EngineName);
}

/** `ports` is the size of an emulated device. Any other has its own. */
export async function openLink(
  options: LinkOptions,
  ports: number,
  hooks?: EmulatorHooks & Pick<RunHooks, 'warn'>,
): Promise<Link> {
  const { device = 'model' } = options;
  if (isEmulated(device)) {
    const name = device === 'rtl' ? 'the Verilog' : 'the model';
    return new VirtualLink(name, await openEmulator(device, ports, options, hooks));
  }
  const misplaced = EMULATED_ONLY.find((name) => options[name] !== undefined);
  if (misplaced) {
    throw new InputError(
      `${flagOf(misplaced)} is for --device model or rtl, and for emulate; ${device} has its own`,
    );
  }
  if (device === '') throw new InputError('--device is empty');
  const baud = checkBaud(options.baud);
  return new StreamLink(
    device.startsWith('tcp:') ? await openTcp(device) : await openSerial(device, baud, hooks?.warn),
  );
}
