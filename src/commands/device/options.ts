import { checkRange, checkWhole } from '../../support/checks.js';
import { InputError } from '../../support/errors.js';
import { keysOf, pick } from '../../support/pick.js';
import type { RunHooks, RunView } from '../hooks.js';
import { RUN_OPTIONS, type RunOptions, type RunSettings, resolveRun } from '../options.js';
import { type DurationOption, slotsOf } from './duration.js';
import { LINK_OPTIONS, type LinkOptions } from './open-link.js';
import { PACKET_OPTIONS, type PacketOptions } from './packet-options.js';

/** The options of `run`, named as its flags are. */
export interface DeviceRunOptions extends RunOptions, LinkOptions, PacketOptions, DurationOption {
  /** Slots a second, kept by the device's timer. Without it, each slot runs when its word is there. */
  slotRate?: number;
  /** Clocks added to each slot, between setting the selects and closing the crosspoints. */
  guard?: number;
  /** A file for the wire log. */
  record?: string;
}

export const DEVICE_RUN_OPTIONS: (keyof DeviceRunOptions)[] = [
  ...RUN_OPTIONS,
  ...LINK_OPTIONS,
  ...PACKET_OPTIONS,
  ...keysOf<Omit<DeviceRunOptions, keyof RunOptions | keyof LinkOptions | keyof PacketOptions>>({
    slotRate: true,
    guard: true,
    record: true,
    duration: true,
  }),
];

export interface DeviceHooks extends RunHooks {
  /** Called as the run starts, with a function that looks at it. */
  watch?(look: () => RunView): void;
}

export interface DeviceSettings extends RunSettings, Pick<DeviceRunOptions, 'slotRate' | 'guard' | 'record'> {
  link: LinkOptions;
}

export function resolveDeviceRun(
  options: DeviceRunOptions & { driver?: unknown },
  hooks?: RunHooks,
): DeviceSettings {
  const { slotRate, guard, record, duration, vcd, driver } = options;
  if (slotRate !== undefined) checkRange('--slot-rate', slotRate, 1, 1e9);
  if (guard !== undefined) checkWhole('--guard', guard, 0, 0xffff);
  const settings = resolveRun({ ...options, slots: slotsOf(options) }, hooks, {
    outputs: [record, vcd, options.capture],
    inputs: typeof driver === 'string' ? [driver] : [],
  });
  const { name, needs } = settings.policy.entry;
  if (needs?.moreThanCrossbar) {
    throw new InputError(`${name} is a bound that no crossbar can run; use it with simulate`);
  }
  if (options.snapshots) checkUnseenCells(options);
  else checkLag(options);
  return { ...settings, link: pick(options, LINK_OPTIONS), slotRate, guard, record, duration };
}

function checkLag({ source, lag }: DeviceRunOptions): void {
  if (source === 'ports' && lag === undefined) {
    throw new InputError(
      '--source ports needs --lag: the slots that arrivals take to reach the policy, such as 64; or give --snapshots',
    );
  }
  if (isKnownToHost(source) && lag)
    throw new InputError('on a device, --lag goes with --source ports or --snapshots');
}

function checkUnseenCells(options: DeviceRunOptions): void {
  const log = (['arrivals', 'departures', 'completions'] as const).find(
    (name) => options[name] !== undefined,
  );
  if (!log || isKnownToHost(options.source)) return;
  throw new InputError(
    `--${log} needs every cell, and with --snapshots the host does not see what enters at the pins; use simulate with the same --lag`,
  );
}

function isKnownToHost(source: DeviceRunOptions['source'] = 'host'): boolean {
  return source === 'host' || source === 'onboard';
}
