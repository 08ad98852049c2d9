import type { Driver, DriverFactory } from '../../control/driver/driver.js';
import type { DriverChoice } from '../../control/driver/guarded-driver.js';
import { EMULATOR_OPTIONS } from '../../hardware/emulator/emulator-options.js';
import { checkRange } from '../../support/checks.js';
import { InputError } from '../../support/errors.js';
import { flagOf } from '../../support/format.js';
import { keysOf } from '../../support/pick.js';
import type { RunHooks } from '../hooks.js';
import type { DeviceRunOptions } from './options.js';

export const DEFAULT_DRIVER_TIMEOUT_MS = 5000;

export interface DriverOptions {
  /** Sets a switch that does not speak the protocol: the path of a module, or what such a module exports. */
  driver: string | Driver | DriverFactory;
  /** Milliseconds that one call of the driver may take. Defaults to 5,000. */
  driverTimeout?: number;
}

export const DRIVER_OPTIONS = keysOf<DriverOptions>({ driver: true, driverTimeout: true });

/** These belong to the run or go on to the driver. The emulator's other options need a device. */
const SHARED = ['seed', 'baud', 'snapshots'];

export function chooseDriver(
  options: DeviceRunOptions & Partial<DriverOptions>,
  warn?: RunHooks['warn'],
): DriverChoice | undefined {
  const { driver, driverTimeout, source = 'host', deviceFill } = options;
  if (driver === undefined) {
    if (driverTimeout !== undefined) warn?.('--driver-timeout does nothing without --driver');
    return undefined;
  }
  if (source !== 'host') {
    throw new InputError(`a driver reads nothing back, so it cannot be used with --source ${source}`);
  }
  if (deviceFill) {
    throw new InputError('--device-fill is done by the gateware, so a driver cannot use it; try --fill');
  }
  const unused = [...EMULATOR_OPTIONS, 'guard', 'record'] as const;
  const misplaced = unused.find((name) => !SHARED.includes(name) && (options[name] ?? false) !== false);
  if (misplaced) {
    const instead = { guard: '; try --reconfig', record: '; try --schedule' }[misplaced as string] ?? '';
    throw new InputError(
      `${flagOf(misplaced)} is for a device that speaks the protocol, not for --driver${instead}`,
    );
  }
  return {
    driver,
    timeoutMs: checkRange('--driver-timeout', driverTimeout ?? DEFAULT_DRIVER_TIMEOUT_MS, 1, 3_600_000),
  };
}
