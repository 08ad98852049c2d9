import { clog2 } from '../../parameters.js';
import { cellBeats, type FabricParameters, frameBeats } from '../parameters.js';
import type { BeatLayout } from './beat.js';

export const STORED = 0;
const NOWHERE = 1;
const TOO_LONG = 2;
export const NO_ROOM = 3;

/** Mirrors rtl/frame_cutter.v. Its registers describe the last beat that was taken. */
export class FrameCutter {
  index = 0;
  destinations = 0;
  admitted = 0;
  fate = STORED;
  last = false;
  taken = false;
  private readonly beatBits: number;
  private readonly lastBeat: number;
  private readonly lastBytes: number;
  private readonly wrap: number;

  constructor(
    fabric: FabricParameters,
    private readonly layout: BeatLayout,
  ) {
    this.beatBits = clog2(cellBeats(fabric));
    this.lastBeat = frameBeats(fabric) - 1;
    this.lastBytes = fabric.maxFrameBytes - this.lastBeat * layout.bytes;
    this.wrap = fabric.bufferCells * cellBeats(fabric) - 1;
  }

  get number(): number {
    return this.index >> this.beatBits;
  }

  get place(): number {
    return this.index - (this.number << this.beatBits);
  }

  /** A clock in which a beat moves. Returns whether it completes a cell. */
  take(beat: Int32Array, destinations: number, crowded: number, room: boolean): boolean {
    const first = this.last;
    this.index = first ? 0 : (this.index + 1) & this.wrap;
    this.last = this.layout.isLast(beat);
    if (first) {
      this.destinations = destinations;
      this.admitted = destinations & ~crowded;
      this.fate = destinations === 0 ? NOWHERE : this.admitted === 0 ? NO_ROOM : STORED;
    }
    const atLimit = this.index === this.lastBeat;
    if (atLimit && (!this.last || this.layout.length(beat) > this.lastBytes)) this.fate = TOO_LONG;
    else if (this.fate === STORED && !room) this.fate = NO_ROOM;
    return this.fate === STORED && (this.last || (this.place + 1) >> this.beatBits !== 0);
  }

  reset(): void {
    this.last = true;
  }
}
