import { type Unwarned, withWarnings } from '../support/warnings.js';
import type { AnyRunResult } from './device/result.js';
import { runDevice } from './device/run-device.js';
import { type DriverRunResult, runDriver } from './device/run-driver.js';
import type { DeviceHooks } from './hooks.js';
import type { DeviceTarget, DriverTarget, ResolvedJob } from './options/resolve.js';
import { withStatusFile } from './status.js';

/**
 * Runs a job through the protocol to a device, or through a driver. A run that fails does not throw: its result has
 * the confirmed figures so far, and a `failure`.
 */
export function runJob(
  job: ResolvedJob<DeviceTarget | DriverTarget>,
  hooks: DeviceHooks = {},
): Promise<AnyRunResult | DriverRunResult> {
  const { target, warnings, outputs } = job;
  const run = (hooks: DeviceHooks): Promise<Unwarned<AnyRunResult> | Unwarned<DriverRunResult>> =>
    target.kind === 'driver' ? runDriver({ ...job, target }, hooks) : runDevice({ ...job, target }, hooks);
  return withWarnings(hooks, (hooks) => withStatusFile(outputs.status, hooks, run), warnings);
}
