import { fabricParameters } from '../../../hdl-model/packets/parameters.js';
import type { FabricOptions } from '../../hardware/fabric-options.js';
import { InputError } from '../../support/errors.js';
import { flagOf } from '../../support/format.js';
import { keysOf, pick } from '../../support/pick.js';
import type { RunHooks } from '../hooks.js';
import { isEmulated } from './open-link.js';
import type { DeviceRunOptions } from './options.js';

/** Enough for a USB serial link in lockstep, and within every board's FIFO. */
const DEFAULT_LAG = 63;
/** The fastest that the default clock makes. Most of an emulation's clocks are spent waiting for the link. */
const DEFAULT_BAUD = 3_000_000;
/** The most that a device can count. A capture that is sped up to a load comes in long bursts. */
const REPLAY_BUFFER_CELLS = 32_768;

/** For an emulated device with a packet fabric. */
export interface PacketOptions extends FabricOptions {
  /** A file for the frames that leave, as pcapng. */
  capture?: string;
}

export const PACKET_OPTIONS = keysOf<PacketOptions>({
  capture: true,
  width: true,
  cellBytes: true,
  bufferCells: true,
  maxFrameBytes: true,
});

/** A trace has a cell size with or without a fabric. */
const FABRIC_ONLY = PACKET_OPTIONS.filter((name) => name !== 'cellBytes');

export function warnOfUnusedPacketOptions(
  options: PacketOptions,
  needed: string,
  warn?: RunHooks['warn'],
): void {
  for (const name of FABRIC_ONLY) {
    if (options[name] !== undefined) warn?.(`${flagOf(name)} does nothing without ${needed}`);
  }
}

/**
 * Splits a run of `--source packets` in two. To the controller a fabric is one more thing on the ingress pins,
 * so `run` has the options of a run from those. `packets` is empty for a device that has its own fabric.
 */
export function splitPacketRun(options: DeviceRunOptions): {
  run: DeviceRunOptions;
  packets: PacketOptions;
} {
  const { device, snapshots, lag = snapshots ? undefined : DEFAULT_LAG } = options;
  if (options.completions !== undefined) {
    throw new InputError(
      '--completions times cells; with --source packets, --capture has the time at which each frame left',
    );
  }
  const run: DeviceRunOptions = { ...options, source: 'ports', lag };
  if (isEmulated(device)) {
    const { cellBytes } = fabricParameters(options);
    const { clock, baud = clock === undefined ? DEFAULT_BAUD : undefined } = options;
    return {
      run: { ...run, baud, cellBytes: options.trace === undefined ? undefined : cellBytes },
      packets: { bufferCells: REPLAY_BUFFER_CELLS, ...pick(options, PACKET_OPTIONS) },
    };
  }
  const misplaced = (['trace', ...PACKET_OPTIONS] as const).find((name) => options[name] !== undefined);
  if (misplaced) {
    throw new InputError(
      `with --source packets, ${flagOf(misplaced)} is for --device model or rtl; ` +
        `${device} has its own fabric, and schedules whatever enters it`,
    );
  }
  return { run, packets: {} };
}
