import { clog2 } from '../../parameters.js';
import { cellBeats, type FabricParameters } from '../parameters.js';
import { type BeatLayout, copyBeat } from './beat.js';

/** Mirrors rtl/cell_ram.v, with its two memories side by side in one. In a clock, show, then read, then write. */
export class CellRam {
  readonly memory: Int32Array;
  readonly lastRead: Int32Array;
  readonly shown: Int32Array;
  private readonly userPerCell: boolean;
  private readonly beatBits: number;
  private unshown = false;

  constructor(
    cells: number,
    fabric: FabricParameters,
    private readonly layout: BeatLayout,
  ) {
    this.beatBits = clog2(cellBeats(fabric));
    this.userPerCell = fabric.userPerCell;
    this.memory = new Int32Array((cells * layout.lanes) << this.beatBits);
    this.lastRead = new Int32Array(layout.lanes);
    this.shown = new Int32Array(layout.lanes);
  }

  show(): void {
    if (this.unshown) copyBeat(this.lastRead, this.shown);
    this.unshown = false;
  }

  read(cell: number, place: number): void {
    const { memory, lastRead } = this;
    const { lanes, userAt } = this.layout;
    const at = ((cell << this.beatBits) | place) * lanes;
    for (let lane = 0; lane < lanes; lane++) lastRead[lane] = memory[at + lane];
    this.unshown = true;
    if (!this.userPerCell) return;
    for (let lane = userAt >> 5, user = -1 << userAt; lane < lanes; lane++, user = -1) {
      lastRead[lane] = (lastRead[lane] & ~user) | (memory[at - place * lanes + lane] & user);
    }
  }

  write(cell: number, place: number, beat: Int32Array): void {
    const { memory } = this;
    const at = ((cell << this.beatBits) | place) * beat.length;
    for (let lane = 0; lane < beat.length; lane++) memory[at + lane] = beat[lane];
  }
}
