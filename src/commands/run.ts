import { withWarnings } from '../support/warnings.js';
import type { AnyRunResult } from './device/result.js';
import { runDevice } from './device/run-device.js';
import { type DriverRunResult, runDriver } from './device/run-driver.js';
import type { DeviceHooks } from './hooks.js';
import type { DeviceTarget, DriverTarget, ResolvedJob } from './options/resolve.js';

/**
 * Runs a job through the protocol to a device, or through a driver. A run that fails does not throw: its result has
 * the confirmed figures so far, and a `failure`.
 */
export function runJob(
  job: ResolvedJob<DeviceTarget | DriverTarget>,
  hooks: DeviceHooks = {},
): Promise<AnyRunResult | DriverRunResult> {
  const { target, warnings } = job;
  return target.kind === 'driver'
    ? withWarnings(hooks, (hooks) => runDriver({ ...job, target }, hooks), warnings)
    : withWarnings(hooks, (hooks) => runDevice({ ...job, target }, hooks), warnings);
}
