import type { Random } from '../support/random.js';
import type { CellList } from '../switch/cells.js';
import type { Traffic } from '../switch/traffic.js';
import { AliasTable } from './alias-table.js';

/** The relative rate from input i to output (i + offset) mod n. */
export type OffsetWeight = (offset: number) => number;

/**
 * Each input gets one cell with probability `load`, independently in every slot. Its output depends
 * on the offset from the input alone, so every output carries `load` too.
 */
export class PerInputTraffic implements Traffic {
  /** The outcome `ports` stands for no cell. */
  private readonly offsets: AliasTable;
  private readonly drawn: Int32Array;

  constructor(
    private readonly ports: number,
    load: number,
    private readonly random: Random,
    weightOf: OffsetWeight,
  ) {
    const weights = Array.from({ length: ports }, (_, offset) => weightOf(offset));
    const total = weights.reduce((sum, weight) => sum + weight);
    this.offsets = new AliasTable([...weights.map((weight) => (load * weight) / total), 1 - load]);
    this.drawn = new Int32Array(ports);
  }

  readonly arrivals = (_slot: number, cells: CellList): void => {
    const { ports, drawn } = this;
    this.offsets.draw(this.random, drawn);
    const voqs = cells.reserve(ports);
    let { count } = cells;
    // No branch here depends on chance: a cell is always written, and counted only if there was one.
    for (let input = 0; input < ports; input++) {
      const offset = drawn[input];
      const wrapped = input + offset - ports;
      voqs[count] = Math.imul(input, ports) + wrapped + (ports & (wrapped >> 31));
      count += (offset - ports) >>> 31;
    }
    cells.count = count;
  };
}
