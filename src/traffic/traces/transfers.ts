import { firstAbove } from './generators/sampling.js';

/** One pass over records that have their slots and ports, in order of `time`. It starts before the first. */
export interface PlacedRecords {
  /** The slot in which the record starts to enter, or Infinity after the last record. */
  readonly time: number;
  /** The slots for which a packet has waited by then, behind others at its input. */
  readonly wait: number;
  /** In bytes. */
  readonly size: number;
  readonly source: number;
  readonly destination: number;
  /** Its place in the file, from 0. */
  readonly id: number;
  next(): void;
}

/** The packets or flows that a trace's cells belong to. */
export interface Transfers {
  of: 'packet' | 'flow';
  cellBytes: number;
  /** Known if the user gave a line rate. */
  slotSeconds?: number;
  /** Starts a pass of its own. Every pass gives the same records as the traffic plays. */
  records(): PlacedRecords;
  coflows?: Coflows;
  /** Only for a CDF. */
  meanCells?: number;
  /** Only for a CDF: the cells in the flow that a cell belongs to, on average. Long flows count for more. */
  typicalCells?: number;
}

export function slotSecondsAt(lineRate: number | undefined, cellBytes: number): number | undefined {
  return lineRate && (8 * cellBytes) / lineRate;
}

/** Which coflow each flow is part of. A coflow's flows follow one another in the file, and start together. */
export class Coflows {
  /** As the file numbers them. */
  readonly numbers: number[] = [];
  private readonly ends: number[] = [];

  /** `end` is the id after that of its last flow. */
  add(number: number, end: number): void {
    this.numbers.push(number);
    this.ends.push(end);
  }

  /** The place in `numbers` of a flow's coflow. */
  indexOf(flow: number): number {
    return firstAbove(this.ends, flow);
  }
}
