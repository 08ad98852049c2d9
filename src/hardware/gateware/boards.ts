import { type ClockSource, ICE40_PLL, XILINX_MMCM } from './clock.js';

interface AnyBoard extends ClockSource {
  title: string;
  /** The top module, and the stem of its files in hdl-model/boards/. */
  top: string;
  defaultClockHz: number;
  /** What the FPGA takes to put a question on the ingress pins and read the answer. Unset if it has none. */
  ingressDelayNs?: number;
}

export interface Ice40Board extends AnyBoard {
  flow: 'ice40';
  /** nextpnr's names for the part. */
  device: string;
  package: string;
  blockRams: number;
}

export interface VivadoBoard extends AnyBoard {
  flow: 'vivado';
  part: string;
}

export type Board = Ice40Board | VivadoBoard;

const ICE40 = { flow: 'ice40', oscillatorHz: 12e6, pll: ICE40_PLL, defaultClockHz: 12e6 } as const;

// 48 MHz divides into 1, 3 and 12 Mbaud.
const VIVADO = { flow: 'vivado', pll: XILINX_MMCM, defaultClockHz: 48e6 } as const;

export const BOARDS: Record<string, Board> = {
  icebreaker: {
    ...ICE40,
    title: 'iCEBreaker',
    top: 'icebreaker',
    device: 'up5k',
    package: 'sg48',
    blockRams: 30,
    ingressDelayNs: 32,
  },
  hx8k: {
    ...ICE40,
    title: 'iCE40-HX8K breakout',
    top: 'hx8k',
    device: 'hx8k',
    package: 'ct256',
    blockRams: 32,
    ingressDelayNs: 16,
  },
  arty: {
    ...VIVADO,
    title: 'Arty A7-35',
    top: 'arty',
    oscillatorHz: 100e6,
    part: 'xc7a35ticsg324-1L',
    // arty.xdc holds Vivado to this.
    ingressDelayNs: 20,
  },
  'netfpga-sume': {
    ...VIVADO,
    title: 'NetFPGA-SUME',
    top: 'netfpga_sume',
    oscillatorHz: 200e6,
    part: 'xc7vx690tffg1761-3',
  },
};

/** A NetFPGA, whose own project builds the bitstream, with `top` in place of its `output_queues`. */
export interface NetFpgaBoard {
  flow: 'netfpga';
  title: string;
  top: string;
  /** Yosys's name for the FPGA's family. */
  family: string;
  ports: number;
}

export const NETFPGA_BOARDS: Record<string, NetFpgaBoard> = {
  'netfpga-sume': {
    flow: 'netfpga',
    title: 'NetFPGA-SUME',
    top: 'xbar_output_queues_sume',
    family: 'xc7',
    ports: 5,
  },
  'netfpga-plus': {
    flow: 'netfpga',
    title: 'NetFPGA-PLUS',
    top: 'xbar_output_queues_plus',
    family: 'xcup',
    ports: 3,
  },
};

export const NETFPGA_NAMES = Object.keys(NETFPGA_BOARDS);
export const BOARD_NAMES = Object.keys({ ...BOARDS, ...NETFPGA_BOARDS });
