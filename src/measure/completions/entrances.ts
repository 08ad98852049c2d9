import type { CellList } from '../../switch/cells.js';
import { NONE, SharedInputs } from '../../traffic/traces/replay/shared-inputs.js';
import type { LastCells } from './last-cells.js';
import { NO_TRANSFER, type Transfer } from './transfer-pool.js';

/** Knows whose cell each arrival is, and marks each transfer's last. */
export interface Entrance {
  start(transfer: Transfer, input: number, output: number, cells: number): void;
  /** False if the cells are not those that were due. */
  admit(cells: CellList): boolean;
  drop(cells: CellList): boolean;
}

/** Hears once of each transfer that loses a cell, and so will never end. */
type OnLoss = (transfer: Transfer) => void;

/** Flows take turns at an input, so their order in a VOQ is known only cell by cell. */
export class FlowEntrance implements Entrance {
  /** A flow is tagged with its transfer, until it is lost. */
  private readonly inputs: SharedInputs;

  constructor(
    private readonly ports: number,
    private readonly lastCells: LastCells,
    private readonly onLoss: OnLoss,
  ) {
    this.inputs = new SharedInputs(ports);
  }

  start(transfer: Transfer, input: number, output: number, cells: number): void {
    this.inputs.start(input, output, cells, transfer);
  }

  admit({ voqs, count }: CellList): boolean {
    const { inputs, lastCells } = this;
    for (let k = 0; k < count; k++) {
      const flow = this.flowOf(voqs[k]);
      if (flow === NONE) return false;
      lastCells.admit(voqs[k], 1);
      if (inputs.hasEntered(flow) && inputs.tagOf(flow) !== NONE) lastCells.mark(voqs[k], inputs.tagOf(flow));
    }
    return true;
  }

  drop({ voqs, count }: CellList): boolean {
    for (let k = 0; k < count; k++) {
      const flow = this.flowOf(voqs[k]);
      if (flow === NONE) return false;
      if (this.inputs.tagOf(flow) !== NONE) this.onLoss(this.inputs.tagOf(flow));
      this.inputs.untag(flow);
    }
    return true;
  }

  private flowOf(voq: number): number {
    const flow = this.inputs.takeTurn((voq / this.ports) | 0);
    return flow !== NONE && this.inputs.voqOf(flow) === voq ? flow : NONE;
  }
}

/** A packet's cells follow one another, so its last is marked as it starts, and arrivals need only be counted. */
export class PacketEntrance implements Entrance {
  /** For each VOQ, the cells that have yet to arrive, and the packet that they are of. */
  private readonly due: Int32Array;
  private readonly entering: Int32Array;

  constructor(
    private readonly ports: number,
    private readonly lastCells: LastCells,
    private readonly onLoss: OnLoss,
  ) {
    this.due = new Int32Array(ports * ports);
    this.entering = new Int32Array(ports * ports);
  }

  start(transfer: Transfer, input: number, output: number, cells: number): void {
    const voq = input * this.ports + output;
    this.due[voq] += cells;
    this.entering[voq] = transfer;
    this.lastCells.admit(voq, cells);
    this.lastCells.mark(voq, transfer);
  }

  admit({ voqs, count }: CellList): boolean {
    const { due } = this;
    let signs = 0;
    for (let k = 0; k < count; k++) signs |= --due[voqs[k]];
    return signs >= 0;
  }

  drop(cells: CellList): boolean {
    if (!this.admit(cells)) return false;
    for (const voq of cells.voqs.subarray(0, cells.count)) {
      this.lastCells.admit(voq, -1);
      if (this.entering[voq] === NO_TRANSFER) continue;
      this.lastCells.unmark(voq);
      this.onLoss(this.entering[voq]);
      this.entering[voq] = NO_TRANSFER;
    }
    return true;
  }
}
