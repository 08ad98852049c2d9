import { fabricParameters } from '../../../hdl-model/packets/parameters.js';
import type { DriverChoice } from '../../control/driver/guarded-driver.js';
import type { EmulatorOptions, EngineName } from '../../hardware/emulator/emulator-options.js';
import type { FabricOptions } from '../../hardware/fabric-options.js';
import type { PolicyChoice } from '../../scheduling/policies/choice.js';
import { pick } from '../../support/pick.js';
import type { TrafficChoice } from '../offered-traffic.js';
import { checkOptions } from './check.js';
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
    deviceFill: boolean;
    lag?: number;
  }>;
  readonly pace: Readonly<Pick<Options, 'slotRate' | 'guard'>>;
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
  const { options, target, chosen, warnings } = checkOptions(command, given);
  const { snapshots = false, deviceFill = false, lag, slots, warmup, duration } = options as Options;
  return {
    target: resolveTarget(command, target, options as Options) as Targets[C],
    traffic: resolveTraffic(options as Options),
    planning: { policy: chosen as PolicyChoice, snapshots, deviceFill, lag },
    pace: pick(options as Options, ['slotRate', 'guard']),
    length: { slots, warmup, duration: duration === 'forever' ? Infinity : duration },
    outputs: optionsIn('files', options as Options, 'vcd', 'capture'),
    options: repeatable(command, options),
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
  const options = optionsIn('emulated', given, 'baud', 'snapshots', 'deviceFill', 'seed');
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
