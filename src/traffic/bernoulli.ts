import type { Random } from '../support/random.js';
import type { CellList } from '../switch/cells.js';
import type { Traffic } from '../switch/traffic.js';
import { AliasTable } from './alias-table.js';

/** A gap this long or longer is drawn in pieces, which is exact because gaps have no memory. */
const LONG_GAP = 1023;

/**
 * The paper's arrivals: each VOQ gets a cell with probability load/n, independently in every slot.
 * It draws the geometric gap from one cell to the next, so a slot costs about n draws and not n².
 */
export class BernoulliTraffic implements Traffic {
  private readonly voqCount: number;
  private readonly gaps: AliasTable;
  private readonly drawn = new Int32Array(256);
  private taken = this.drawn.length;

  constructor(
    ports: number,
    load: number,
    private readonly random: Random,
  ) {
    this.voqCount = ports * ports;
    const rate = load / ports;
    const shortGaps = Array.from({ length: LONG_GAP }, (_, gap) => rate * (1 - rate) ** gap);
    this.gaps = new AliasTable([...shortGaps, (1 - rate) ** LONG_GAP]);
  }

  readonly arrivals = (_slot: number, cells: CellList): void => {
    const { voqCount, drawn } = this;
    let { taken } = this;
    for (let voq = 0; voq < voqCount; ) {
      if (taken === drawn.length) {
        this.gaps.draw(this.random, drawn);
        taken = 0;
      }
      const gap = drawn[taken++];
      voq += gap;
      if (gap !== LONG_GAP && voq < voqCount) cells.push(voq++);
    }
    this.taken = taken;
  };
}
