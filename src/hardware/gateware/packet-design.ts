import { verilogFabricParameters } from '../../../hdl-model/packets/parameters.js';
import { InputError } from '../../support/errors.js';
import { FT2232H } from '../baud.js';
import { checkFabric, type FabricOptions } from '../fabric-options.js';
import { checkHardware } from '../options.js';
import { BOARDS, type Ice40Board, NETFPGA_BOARDS, type NetFpgaBoard } from './boards.js';
import {
  boardFile,
  type Design,
  type DesignOptions,
  pllParameters,
  topParameters,
  verilogIn,
} from './design.js';
import { wrapperDefaults, wrapperSources } from './netfpga.js';

export type PacketDesignOptions = DesignOptions & FabricOptions;

const HX8K = { ...(BOARDS.hx8k as Ice40Board), top: 'hx8k_packets' };
const HX8K_PORTS = 4;
const HX8K_FABRIC = { width: 8, cellBytes: 8, bufferCells: 32, maxFrameBytes: 116, userBits: 1 };

/** A switch that carries frames: on the HX8K's headers, or as a module for a NetFPGA project. */
export function checkPacketDesign(options: PacketDesignOptions): Design<Ice40Board | NetFpgaBoard> {
  return options.board === 'hx8k' ? onHx8k(options) : inNetFpga(NETFPGA_BOARDS[options.board], options);
}

function onHx8k(options: PacketDesignOptions): Design<Ice40Board> {
  const { ports = HX8K_PORTS, clock = HX8K.defaultClockHz } = options;
  if (ports > HX8K_PORTS) {
    throw new InputError(`the ${HX8K.title} has pins for ${HX8K_PORTS} packet ports, not ${ports}`);
  }
  const pll = pllParameters(HX8K, clock);
  const device = checkHardware(ports, { ...options, clock }, FT2232H);
  const fabric = checkFabric(options, device, HX8K_FABRIC);
  const { INGRESS_CLOCKS, SHIFT_CLOCKS, ...ofDevice } = topParameters(device);
  const { CELL_BYTES, BUFFER_CELLS, MAX_FRAME_BYTES } = verilogFabricParameters(fabric);
  return {
    board: HX8K,
    device,
    fabric,
    sources: [...['rtl', 'packets/rtl', 'boards/common'].flatMap(verilogIn), boardFile(`${HX8K.top}.v`)],
    parameters: { ...ofDevice, CELL_BYTES, BUFFER_CELLS, MAX_FRAME_BYTES, ...pll },
    warnings: [],
  };
}

function inNetFpga(board: NetFpgaBoard, options: PacketDesignOptions): Design<NetFpgaBoard> {
  const defaults = wrapperDefaults(board);
  const { ports = board.ports, clock = defaults.CLOCK_HZ } = options;
  if (ports !== board.ports) {
    throw new InputError(`the ${board.title} has ${board.ports} streams, so leave out --ports ${ports}`);
  }
  const device = checkHardware(ports, { ...options, clock }, FT2232H);
  const fabric = checkFabric(options, device, {
    width: defaults.WIDTH,
    cellBytes: defaults.CELL_BYTES,
    bufferCells: defaults.BUFFER_CELLS,
    maxFrameBytes: defaults.MAX_FRAME_BYTES,
    userBits: defaults.USER_BITS,
    userPerCell: defaults.USER_PER_CELL === 1,
    stallClocks: defaults.STALL_CLOCKS,
  });
  const all = { ...topParameters(device), ...verilogFabricParameters(fabric) };
  const slow =
    'without --snapshots the link must report every slot, and carries a few thousand of them a second';
  return {
    board,
    device,
    fabric,
    sources: wrapperSources(board),
    parameters: Object.fromEntries(Object.entries(all).filter(([name]) => name in defaults)),
    warnings: device.snapshots ? [] : [slow],
  };
}
