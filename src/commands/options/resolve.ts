import { fabricParameters } from '../../../hdl-model/packets/parameters.js';
import type { DriverChoice } from '../../control/driver/guarded-driver.js';
import type { EmulatorOptions, EngineName } from '../../hardware/emulator/emulator-options.js';
import type { FabricOptions } from '../../hardware/fabric-options.js';
import type { PolicyChoice } from '../../scheduling/policies/choice.js';
import { pick } from '../../support/pick.js';
import type { TrafficChoice } from '../offered-traffic.js';
import { checkOptions, featuresOf } from './check.js';
import { type Options, optionsIn, rowOf } from './lookup.js';
import { type RepeatOptions, repeatable } from './repeat.js';
import type { Facts } from './rules.js';
import { OPTIONS, PACKET_BAUD } from './table.js';

export interface EmulatedTarget {
  kind: 'emulated';
  engine: EngineName;
  options: EmulatorOptions;
  /** Of a device that carries frames. */
  fabric?: FabricOptions;
}

/** Anything at the far end of a serial port or a TCP connection. */
export interface BoardTarget {
  kind: 'board';
  device: string;
  baud: number;
}

export interface DriverTarget extends DriverChoice {
  kind: 'driver';
  device?: string;
  baud?: number;
}

export type DeviceTarget = EmulatedTarget | BoardTarget;
export type Target = { kind: 'simulation' } | DeviceTarget | DriverTarget;

/** All that a runner needs to know of a job. What a trace or a device decides is still open. */
export interface ResolvedJob<T extends Target = Target> {
  readonly target: T;
  readonly traffic: TrafficChoice;
  readonly planning: Readonly<{
    policy: PolicyChoice;
    snapshots: boolean;
    tables: boolean;
    deviceFill: boolean;
    lag?: number;
    /** In place of `lag`: one that suits the link, in lockstep too. */
    autoLag: boolean;
  }>;
  readonly pace: Readonly<Pick<Options, 'slotRate' | 'guard' | 'reconnect'>>;
  /** `duration` is in seconds, and Infinity until the job is stopped. */
  readonly length: Readonly<{ slots?: number; warmup?: number; duration?: number }>;
  /** The files to write. */
  readonly outputs: Readonly<Options>;
  /** What repeats the job. */
  readonly options: RepeatOptions;
  /** Of options that will do nothing. */
  readonly warnings: readonly string[];
}

export type DeviceJob = ResolvedJob<DeviceTarget>;

interface Targets {
  simulate: { kind: 'simulation' };
  run: DeviceTarget | DriverTarget;
  timing: DeviceTarget;
}

/** Checks the options of a single run, and describes its job. It opens nothing. */
export function resolve<C extends keyof Targets>(command: C, given: object): ResolvedJob<Targets[C]> {
  const { options: asGiven, target, chosen, warnings } = checkOptions(command, given);
  const options: Options = { ...asGiven, ...featuresOf(asGiven, chosen) };
  const { snapshots = false, tables = false, deviceFill = false, lag, slots, warmup, duration } = options;
  return {
    target: resolveTarget(command, target, options) as Targets[C],
    traffic: resolveTraffic(options),
    planning: {
      policy: chosen as PolicyChoice,
      snapshots,
      tables,
      deviceFill,
      lag: lag === 'auto' ? undefined : lag,
      autoLag: lag === 'auto',
    },
    pace: pick(options, ['slotRate', 'guard', 'reconnect']),
    length: { slots, warmup, duration: duration === 'forever' ? Infinity : duration },
    outputs: optionsIn('files', options, 'vcd', 'capture'),
    options: repeatable(command, asGiven),
    warnings,
  };
}

export function resolveTarget(
  command: keyof Targets | 'emulate' | 'probe',
  kind: Facts['target'],
  options: Options,
): Target {
  const { device, baud, driver, driverTimeout = OPTIONS.driverTimeout.default } = options;
  switch (kind) {
    case 'simulation':
      return { kind };
    case 'driver':
      return { kind, driver: driver as DriverChoice['driver'], timeoutMs: driverTimeout, device, baud };
    case 'board':
      return { kind, device: device as string, baud: baud ?? OPTIONS.baud.default };
    case 'emulated':
      return resolveEmulated(command, options);
  }
}

function resolveEmulated(command: Parameters<typeof resolveTarget>[0], given: Options): EmulatedTarget {
  const { source, udp, clock = OPTIONS.clock.default } = given;
  const engine = (given.engine ?? given.device ?? OPTIONS.engine.default) as EngineName;
  const options = optionsIn(
    'emulated',
    { ...given, ...featuresOf(given) },
    'baud',
    'snapshots',
    'tables',
    'deviceFill',
    'seed',
  );
  if (source === 'packets' && clock === OPTIONS.clock.default) options.baud ??= PACKET_BAUD;
  if (source !== 'packets' && udp === undefined) return { kind: 'emulated', engine, options };
  const bufferCells = rowOf(command, 'bufferCells').default as number;
  const { capture: _, ...sizes } = optionsIn('fabric', given, 'cellBytes');
  return { kind: 'emulated', engine, options, fabric: { bufferCells, ...sizes } };
}

export function resolveTraffic(options: Options): TrafficChoice {
  const { ports, load, burst, trace } = options;
  const { source = OPTIONS.source.default, seed = OPTIONS.seed.default } = options;
  const choice = { source, seed, ports, load, burst, pattern: options.traffic ?? OPTIONS.traffic.default };
  if (trace === undefined) return choice;
  const reading = optionsIn('trace', options, 'ports', 'load', 'seed', 'slots');
  // A capture is cut into the cells of the fabric that carries it.
  if (source === 'packets') reading.cellBytes = fabricParameters(options).cellBytes;
  return { ...choice, trace: reading };
}
