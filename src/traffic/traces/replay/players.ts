import type { CellList } from '../../../switch/cells.js';
import type { Traffic } from '../../../switch/traffic.js';
import type { PlacedRecords } from '../transfers.js';
import { SharedInputs } from './shared-inputs.js';

/** Plays single cells, each in its slot. */
export class CellPlayer implements Traffic {
  constructor(
    private readonly records: PlacedRecords,
    private readonly ports: number,
  ) {
    records.next();
  }

  arrivals(slot: number, cells: CellList): void {
    const { records, ports } = this;
    for (; records.time <= slot; records.next()) cells.push(records.source * ports + records.destination);
  }

  nextSlot(slot: number): number {
    return Math.max(slot, this.records.time);
  }
}

/** Plays packets, whose cells enter their input one a slot. Those of one input never overlap. */
export class PacketPlayer implements Traffic {
  /** For each input, the VOQ of its packet, and the cells that have yet to enter. */
  private readonly voqs: Int32Array;
  private readonly cellsLeft: Int32Array;
  private busyUntil = 0;

  constructor(
    private readonly records: PlacedRecords,
    private readonly ports: number,
    private readonly cellBytes: number,
  ) {
    this.voqs = new Int32Array(ports);
    this.cellsLeft = new Int32Array(ports);
    records.next();
  }

  readonly arrivals = (slot: number, cells: CellList): void => {
    const { records, ports, voqs, cellsLeft } = this;
    for (; records.time <= slot; records.next()) {
      const length = Math.ceil(records.size / this.cellBytes);
      voqs[records.source] = records.source * ports + records.destination;
      cellsLeft[records.source] = length;
      if (slot + length > this.busyUntil) this.busyUntil = slot + length;
    }
    if (slot >= this.busyUntil) return;
    const list = cells.reserve(ports);
    let { count } = cells;
    for (let input = 0; input < ports; input++) {
      // 1 while the input has a cell, with no branch to mispredict.
      const sends = (0 - cellsLeft[input]) >>> 31;
      list[count] = voqs[input];
      count += sends;
      cellsLeft[input] -= sends;
    }
    cells.count = count;
  };

  nextSlot(slot: number): number {
    return slot < this.busyUntil ? slot : Math.max(slot, this.records.time);
  }
}

/** Plays flows, which take turns at their input, a cell a slot. */
export class FlowPlayer implements Traffic {
  private readonly inputs: SharedInputs;

  constructor(
    private readonly records: PlacedRecords,
    ports: number,
    private readonly cellBytes: number,
  ) {
    this.inputs = new SharedInputs(ports);
    records.next();
  }

  arrivals(slot: number, cells: CellList): void {
    const { records, inputs } = this;
    for (; records.time <= slot; records.next()) {
      inputs.start(records.source, records.destination, Math.ceil(records.size / this.cellBytes));
    }
    if (inputs.activeFlows > 0) inputs.send(cells);
  }

  nextSlot(slot: number): number {
    return this.inputs.activeFlows > 0 ? slot : Math.max(slot, this.records.time);
  }
}
