import { clog2, type DeviceParameters, SNAPSHOT_PAGES } from '../../../hdl-model/parameters.js';
import { InputError, RunError } from '../../support/errors.js';
import { formatNumber } from '../../support/format.js';
import type { Ice40Board } from './boards.js';
import type { Design } from './design.js';

export interface Usage {
  used: number;
  available: number;
}

export interface Ice40Area {
  logicCells: Usage;
  blockRams: Usage;
}

const BLOCK_BITS = 4096;
const RESOURCE_NAMES = { logicCells: 'logic cells', blockRams: 'block RAMs' };

/** Refuses at once what would take minutes of synthesis to refuse. */
export function checkBlockRams({ board, device, fabric }: Design<Ice40Board>): void {
  const needed = leastBlockRams(device);
  const buffers = fabric
    ? device.ports * Math.ceil((8 * fabric.bufferCells * fabric.cellBytes) / BLOCK_BITS)
    : 0;
  if (needed <= board.blockRams && needed + buffers > board.blockRams) {
    throw new InputError(
      `the packet buffers need ${formatNumber(buffers)} block RAMs or more, and the ${board.title} has ` +
        `${board.blockRams - needed} to spare; lower --buffer-cells or --cell-bytes`,
    );
  }
  if (needed <= board.blockRams) return;
  const depth = [512, 256, 128, 64, 32, 16].find(
    (fifoWords) => leastBlockRams({ ...device, fifoWords }) <= board.blockRams,
  );
  throw new InputError(
    `${device.ports} ports with ${device.fifoWords} FIFO words need ${needed} block RAMs, and the ` +
      `${board.title} has ${board.blockRams}; use fewer --ports${depth ? ` or --fifo-words ${depth}` : ''}`,
  );
}

/** A block is at most 16 bits wide. The memories are the instances of rtl/block_ram.v. */
export function leastBlockRams(device: DeviceParameters): number {
  const { ports, fifoWords, snapshots, tables, arrivalBits } = device;
  const blocks = (width: number, depth: number): number =>
    Math.ceil((width * Math.max(depth, 256)) / BLOCK_BITS);
  const portBits = clog2(ports);
  const schedule =
    blocks(ports * (portBits + 1), fifoWords) + blocks(tables ? 21 + clog2(fifoWords) : 18, fifoWords);
  const frozenCounts = snapshots ? 2 : 0;
  const arrivals = tables ? blocks(ports * arrivalBits, SNAPSHOT_PAGES << portBits) : 0;
  return ports + schedule + frozenCounts + arrivals + blocks(ports, fifoWords << portBits);
}

/** Reads nextpnr's log, which has the area even when placement then fails. */
export function areaIn(log: string): Ice40Area | undefined {
  const [logicCells, blockRams] = ['LC', 'RAM'].map((cell) => {
    const match = new RegExp(`ICESTORM_${cell}: *(\\d+)/ *(\\d+)`).exec(log);
    return match && { used: Number(match[1]), available: Number(match[2]) };
  });
  return logicCells && blockRams ? { logicCells, blockRams } : undefined;
}

export function checkArea({ board, device, fabric }: Design<Ice40Board>, area: Ice40Area): void {
  for (const resource of ['logicCells', 'blockRams'] as const) {
    const { used, available } = area[resource];
    if (used <= available) continue;
    throw new RunError(
      `${device.ports} ports do not fit the ${board.title}: they need ${formatNumber(used)} ` +
        `${RESOURCE_NAMES[resource]} of ${formatNumber(available)}; use fewer --ports` +
        (fabric ? ', or lower --buffer-cells or --max-frame-bytes' : ''),
    );
  }
}

/** The last figure in nextpnr's log: the earlier ones are estimates from before routing. */
export function fmaxIn(log: string): number | undefined {
  const last = [...log.matchAll(/Max frequency for clock .*: ([\d.]+) MHz/g)].at(-1);
  return last && Math.round(Number(last[1]) * 1e6);
}

export function checkTiming({ board, device }: Design<Ice40Board>, fmaxHz: number): void {
  if (fmaxHz >= device.clockHz) return;
  const multiple = Math.floor(fmaxHz / board.oscillatorHz) * board.oscillatorHz;
  throw new RunError(
    `the design misses timing: it reaches ${formatNumber(fmaxHz / 1e6, 2)} MHz, not ` +
      `${formatNumber(device.clockHz / 1e6, 3)}; try ${multiple ? `--clock ${multiple / 1e6}M` : 'fewer --ports'}`,
  );
}
