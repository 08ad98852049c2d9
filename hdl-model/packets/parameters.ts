import { type DeviceParameters, verilogParameters } from '../parameters.js';

/** What rtl/packet_switch.v takes beyond the device's parameters. */
export interface FabricParameters {
  /** Bits of tdata: whole bytes, 8 to 1,024. */
  width: number;
  /** 2, 4, 8 or more beats of `width`. */
  cellBytes: number;
  /** At each input, shared by its VOQs. A power of two. */
  bufferCells: number;
  /** A longer frame is dropped. */
  maxFrameBytes: number;
  /** Bits of tuser. */
  userBits: number;
  /** Each beat leaves with the tuser of its cell's first beat and not its own, which saves RAM. */
  userPerCell: boolean;
  /** An output that takes no beat for this long loses frames, so that it holds up no others. */
  stallClocks: number;
}

/** Fills in the defaults: 8 beats a cell, and jumbo frames if the buffer holds one. */
export function fabricParameters(given: Partial<FabricParameters> = {}): FabricParameters {
  const { width = 256, cellBytes = width, bufferCells = 512, userBits = 32, stallClocks = 4096 } = given;
  const { maxFrameBytes = Math.min(9018, bufferCells * cellBytes), userPerCell = false } = given;
  return { width, cellBytes, bufferCells, maxFrameBytes, userBits, userPerCell, stallClocks };
}

/** Why these parameters cannot be built beside a device whose VOQ counters have `voqBits`, if they cannot. */
export function fabricFault(fabric: FabricParameters, voqBits: number): string | undefined {
  const { width, cellBytes, bufferCells, maxFrameBytes, userBits } = fabric;
  const within = (value: number, least: number, most: number): boolean =>
    Number.isInteger(value) && value >= least && value <= most;
  const doubles = (value: number, most: number): boolean =>
    within(value, 2, most) && (value & (value - 1)) === 0;
  const mostCells = 2 ** (voqBits - 1);
  const mostBytes = Math.min(bufferCells * cellBytes, 65_535);

  if (!within(width / 8, 1, 128))
    return `the width must be a multiple of 8 from 8 to 1024 bits, not ${width}`;
  if (!doubles(cellBeats(fabric), 256)) {
    return `at ${width} bits, a cell must be ${width / 4} bytes times a power of two, up to ${32 * width}, not ${cellBytes}`;
  }
  if (!doubles(bufferCells, mostCells)) {
    return `the buffer must be a power of two from 2 to ${mostCells} cells, not ${bufferCells}`;
  }
  if (!within(maxFrameBytes, 1, mostBytes)) {
    return `the longest frame must be from 1 to ${mostBytes} bytes with this buffer, not ${maxFrameBytes}`;
  }
  if (!within(userBits, 1, Infinity)) return `tuser must have at least one bit, not ${userBits}`;
  return undefined;
}

/** The parameters under their names in the Verilog. */
export function verilogFabricParameters(fabric: FabricParameters): Record<string, number> {
  return {
    WIDTH: fabric.width,
    CELL_BYTES: fabric.cellBytes,
    BUFFER_CELLS: fabric.bufferCells,
    MAX_FRAME_BYTES: fabric.maxFrameBytes,
    USER_BITS: fabric.userBits,
    STALL_CLOCKS: fabric.stallClocks,
    USER_PER_CELL: +fabric.userPerCell,
  };
}

/** All those of rtl/packet_switch.v, which leaves the device's pins at their fastest. */
export function switchVerilogParameters(
  device: DeviceParameters,
  fabric: FabricParameters,
): Record<string, number> {
  const { INGRESS_CLOCKS, SHIFT_CLOCKS, CELL_CLOCKS, ...passed } = verilogParameters(device);
  return { ...passed, ...verilogFabricParameters(fabric) };
}

/** The device as rtl/packet_switch.v builds it. */
export function switchDevice(device: DeviceParameters, fabric: FabricParameters): DeviceParameters {
  return { ...device, ingressClocks: 1, shiftClocks: 1, cellClocks: cellBeats(fabric) };
}

/** Also the clocks that a cell takes to cross, and so the shortest slot. */
export function cellBeats({ width, cellBytes }: FabricParameters): number {
  return cellBytes / (width / 8);
}

/** The clocks after a strobe that moves cells, before the next can. */
export function strobeSpacing(fabric: FabricParameters): number {
  return Math.max(cellBeats(fabric), 5);
}

/** The beats of the longest frame. */
export function frameBeats({ width, maxFrameBytes }: FabricParameters): number {
  return Math.ceil(maxFrameBytes / (width / 8));
}

/** The cells of the longest frame. */
function frameCells({ cellBytes, maxFrameBytes }: FabricParameters): number {
  return Math.ceil(maxFrameBytes / cellBytes);
}

/** What an output keeps for each input. One is always set aside for the cell that is being read. */
export function ringCells(fabric: FabricParameters): number {
  return 16 * Math.ceil((frameCells(fabric) + 1) / 16);
}

/** An input with fewer free cells than this takes no frame for a VOQ that is longer than they are many. */
export function reserveCells(fabric: FabricParameters, ports: number): number {
  return ports * Math.max(frameCells(fabric), 64);
}
