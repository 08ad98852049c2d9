import type { FabricParameters } from '../../../hdl-model/packets/parameters.js';
import { type Warned, withWarnings } from '../../support/warnings.js';
import { BOARDS, type Board, type NetFpgaBoard, type VivadoBoard } from './boards.js';
import { checkDesign, type Design } from './design.js';
import { type Bitstream, buildIce40 } from './ice40.js';
import { type Wrapper, writeWrapper } from './netfpga.js';
import { checkPacketDesign, type PacketDesignOptions } from './packet-design.js';
import type { PinTiming } from './pin-timing.js';
import { missingTools, npmPackagesFor } from './toolchain.js';
import { type VivadoProject, writeVivadoProject } from './vivado.js';
import { checkWithYosys, type XilinxArea } from './xilinx-area.js';

export interface BuildOptions extends PacketDesignOptions {
  out: string;
  /** Build a switch that carries frames. */
  packets?: boolean;
}

export interface BuildHooks {
  signal: AbortSignal;
  step(name: string): void;
  warn(message: string): void;
}

/** Sources for Vivado, which alone can time them. */
export type Sources = (VivadoProject | Wrapper) & { area: XilinxArea | null; fmaxHz: null; yowasp: string[] };

interface Built {
  board: string;
  ports: number;
  clockHz: number;
  baud: number;
  fifoWords: number;
  snapshots: boolean;
  tables: boolean;
  deviceFill: boolean;
  fabric: FabricParameters | null;
  pins: PinTiming | null;
  out: string;
}

export type BuildResult = Built & (Bitstream | Sources) & Warned;

export function buildGateware(options: BuildOptions, given: BuildHooks): Promise<BuildResult> {
  return withWarnings(given, async (hooks) => {
    const { out } = options;
    const design = chooseDesign(options);
    const { board, device, fabric = null, pins = null } = design;
    const { ports, clockHz, baud, fifoWords, snapshots, tables, deviceFill } = device;
    for (const warning of design.warnings) hooks.warn(warning);
    const outcome =
      board.flow === 'ice40'
        ? await buildIce40({ ...design, board }, out, hooks.signal, hooks.step)
        : await writeForVivado({ ...design, board }, out, hooks);
    const built = {
      board: options.board,
      ports,
      clockHz,
      baud,
      fifoWords,
      snapshots,
      tables,
      deviceFill,
      fabric,
      pins,
    };
    return { ...built, out, ...outcome };
  });
}

export function chooseDesign(options: Omit<BuildOptions, 'out'>): Design<Board | NetFpgaBoard> {
  // NetFPGA-PLUS is a card with no headers, so packets are all that it can switch.
  return options.packets || !(options.board in BOARDS) ? checkPacketDesign(options) : checkDesign(options);
}

async function writeForVivado(
  design: Design<VivadoBoard | NetFpgaBoard>,
  out: string,
  { signal, step, warn }: BuildHooks,
): Promise<Sources> {
  const { board } = design;
  const written =
    board.flow === 'vivado'
      ? writeVivadoProject({ ...design, board }, out)
      : writeWrapper({ ...design, board }, out, warn);
  const missing = missingTools(['yosys']);
  if (missing) {
    warn(`the sources were not checked: ${missing}`);
    return { area: null, fmaxHz: null, ...written, yowasp: [] };
  }
  step('checking the sources with Yosys');
  return {
    area: await checkWithYosys(design, signal),
    fmaxHz: null,
    ...written,
    yowasp: npmPackagesFor(['yosys']),
  };
}
