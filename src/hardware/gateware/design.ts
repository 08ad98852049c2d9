import { copyFileSync, mkdirSync, readdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { FabricParameters } from '../../../hdl-model/packets/parameters.js';
import { type DeviceParameters, verilogParameters } from '../../../hdl-model/parameters.js';
import { fileError, InputError } from '../../support/errors.js';
import { packagePath } from '../../support/package.js';
import { FT2232H } from '../baud.js';
import { checkHardware, type FeatureOptions, type HardwareOptions } from '../options.js';
import { BOARDS, type Board } from './boards.js';
import { pllSetting } from './clock.js';
import { type PinTiming, pinTiming, pinWarnings, safePinClocks } from './pin-timing.js';

export interface DesignOptions extends HardwareOptions, FeatureOptions {
  board: string;
  ports?: number;
}

/** One device on one board. */
export interface Design<B = Board> {
  board: B;
  device: DeviceParameters;
  /** Of a switch that carries packets. */
  fabric?: FabricParameters;
  /** Of one that has pins for an outside crossbar. */
  pins?: PinTiming;
  sources: string[];
  /** The parameters of the board's top module. */
  parameters: Record<string, number>;
  warnings: string[];
}

export function checkDesign(options: DesignOptions): Design {
  const board = BOARDS[options.board];
  const { ingressDelayNs } = board;
  if (options.ingressClocks !== undefined && ingressDelayNs === undefined) {
    throw new InputError(`the ${board.title} has no ingress pins, so leave out --ingress-clocks`);
  }
  const { ports = 8, clock = board.defaultClockHz } = options;
  // First, or a baud rate would be suggested for a clock that the board cannot make.
  const pll = pllParameters(board, clock);
  const device = checkHardware(
    ports,
    { ...safePinClocks(clock, ingressDelayNs), ...options, clock },
    FT2232H,
  );
  return {
    board,
    device,
    pins: pinTiming(device, ingressDelayNs),
    sources: verilogPaths(board),
    parameters: { ...topParameters(device), ...pll },
    warnings: pinWarnings(device, ingressDelayNs),
  };
}

/** Even those at the device's own defaults, since a top's defaults may differ. */
export function topParameters(device: DeviceParameters): Record<string, number> {
  return {
    ...verilogParameters(device),
    SNAPSHOTS: Number(device.snapshots),
    TABLES: Number(device.tables),
    DEVICE_FILL: Number(device.deviceFill),
    INGRESS_CLOCKS: device.ingressClocks,
    SHIFT_CLOCKS: device.shiftClocks,
  };
}

export function pllParameters(board: Board, clockHz: number): Record<string, number> {
  const { divide, multiply, outputDivide } = pllSetting(board, clockHz);
  return { PLL_DIVIDE: divide, PLL_MULTIPLY: multiply, PLL_OUTPUT_DIVIDE: outputDivide };
}

/** The Verilog of a board's design. */
export function verilogPaths({ top }: Board): string[] {
  return [...verilogIn('rtl'), ...verilogIn('boards/common'), boardFile(`${top}.v`)];
}

/** The Verilog in a folder of hdl-model/. */
export function verilogIn(relative: string): string[] {
  const folder = packagePath(`hdl-model/${relative}`);
  const names = readdirSync(folder).filter((name) => name.endsWith('.v'));
  return names.sort().map((name) => join(folder, name));
}

export function boardFile(name: string): string {
  return packagePath(`hdl-model/boards/${name}`);
}

/**
 * Copies files into the folder where the tools will run, and gives their bare names.
 * Scripts then hold no path that would need quoting, and a build is the same wherever the package lies.
 */
export function copyInto(folder: string, paths: readonly string[]): string[] {
  for (const path of paths) copyFileSync(path, join(folder, basename(path)));
  return paths.map((path) => basename(path));
}

/** Makes the folder `out`, for `write` to fill. */
export function writeFolder(out: string, write: () => void): void {
  try {
    if (statSync(out, { throwIfNoEntry: false })?.isFile()) throw { code: 'ENOTDIR' };
    mkdirSync(out, { recursive: true });
    write();
  } catch (error) {
    throw fileError('write', out, error);
  }
}
