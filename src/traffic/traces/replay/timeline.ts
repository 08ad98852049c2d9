import { Demand } from '../demand.js';
import { HostLoads } from '../hosts/balance.js';
import type { RecordKind } from '../recording.js';
import type { Bursts } from './bursts.js';
import type { Spool } from './spool.js';

/** Slot = (time - origin) × slotsPerUnit, rounded down. */
export interface Clock {
  origin: number;
  slotsPerUnit: number;
}

export interface Survey {
  cells: Demand;
  bursts: number;
  first: number;
  last: number;
  longestGap: { start: number; length: number };
}

/** Lets a time that is on a slot's edge in decimal fall in that slot, although a double holds it as less. */
const ROUNDING = 1e-6;

export function survey(bursts: Bursts, ports: number): Survey {
  const cells = new Demand(ports);
  const longestGap = { start: 0, length: 0 };
  let count = 0;
  let first = 0;
  let last = 0;
  while (bursts.next()) {
    if (count++ === 0) first = last = bursts.time;
    if (bursts.time - last > longestGap.length) {
      longestGap.start = last;
      longestGap.length = bursts.time - last;
    }
    last = bursts.time;
    cells.add(bursts.input, bursts.output, bursts.cells);
  }
  return { cells, bursts: count, first, last, longestGap };
}

/** `bursts` must leave hosts as they are, and not give them ports. */
export function weighHosts(bursts: Bursts): HostLoads {
  const loads = new HostLoads();
  while (bursts.next()) loads.add(bursts.input, bursts.output, bursts.bytes);
  return loads;
}

/**
 * The clock at which the last cell enters just as the busiest port's mean load falls to `load`.
 * An input takes a cell a slot, so each record must start early enough for all that its input has yet to send.
 */
export function clockForLoad(bursts: Bursts, { cells, first }: Survey, load: number): Clock {
  const slots = Math.ceil(cells.busiestPort / load);
  const unsent = cells.inputs.slice();
  let slotsPerUnit = Infinity;
  while (bursts.next()) {
    if (bursts.time > first) {
      slotsPerUnit = Math.min(slotsPerUnit, (slots - unsent[bursts.input]) / (bursts.time - first));
    }
    unsent[bursts.input] -= bursts.cells;
  }
  return { origin: first, slotsPerUnit: slotsPerUnit === Infinity ? 0 : slotsPerUnit };
}

/**
 * Gives each record the slot in which it starts to enter, and adds it to `placed` if that is given.
 * A cell waits for its VOQ to be free and a packet for its input. A flow starts at once, and shares its input.
 */
export function place(
  bursts: Bursts,
  kind: RecordKind,
  ports: number,
  { origin, slotsPerUnit }: Clock,
  placed?: Spool,
): { slots: number; deferredCells: number } {
  const freeFrom = new Float64Array(kind === 'cell' ? ports * ports : ports);
  let slots = 0;
  let deferredCells = 0;
  while (bursts.next()) {
    const { input, output, cells } = bursts;
    const lane = kind === 'cell' ? input * ports + output : input;
    const due = Math.floor((bursts.time - origin) * slotsPerUnit + ROUNDING);
    const start = Math.max(due, freeFrom[lane]);
    if (kind === 'cell' && start > due) deferredCells++;
    freeFrom[lane] = start + cells;
    slots = Math.max(slots, start + cells);
    const wait = kind === 'flow' ? 0 : start - due;
    placed?.add(due + wait, bursts.bytes, input, output, bursts.id, wait);
  }
  return { slots, deferredCells };
}
