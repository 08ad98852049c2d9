import type { DeviceHooks } from '../hooks.js';

/** Here `progress` counts the rates that have been tried. */
export interface TimingHooks extends DeviceHooks {
  /** Slots of the long run that have been planned with no device, and of how many if that is known. */
  planProgress?(done: number, total?: number): void;
  /** The same for a run on the device. */
  trialProgress?(slotRate: number, done: number, total?: number): void;
}
