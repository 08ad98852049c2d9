import { cellBeats, type FabricParameters, strobeSpacing } from '../parameters.js';

/** Mirrors rtl/cell_timer.v, which describes the steps. */
export class CellTimer {
  steps = 0;
  wait = 0;
  /** Of the beats at steps 3 to 6. */
  readonly places = new Int32Array(4);
  /** A cell is at step 1. The fabric keeps this up. */
  start = false;
  private readonly cellBeats: number;
  private readonly spacing: number;

  constructor(fabric: FabricParameters) {
    this.cellBeats = cellBeats(fabric);
    this.spacing = strobeSpacing(fabric);
  }

  get ready(): boolean {
    return !this.start && this.wait === 0;
  }

  get quiet(): boolean {
    const { places } = this;
    return this.ready && (this.steps | places[0] | places[1] | places[2] | places[3]) === 0;
  }

  get readPlace(): number {
    return this.places[0];
  }

  get readEnds(): boolean {
    return this.places[0] === this.cellBeats - 1;
  }

  get crossEnds(): boolean {
    return this.places[2] === this.cellBeats - 1;
  }

  get writePlace(): number {
    return this.places[3];
  }

  /** From 2 to 5. */
  isStep(step: number): boolean {
    return ((this.steps >> (step - 2)) & 1) === 1;
  }

  tick(): void {
    const { places, start } = this;
    for (let stage = 3; stage > 0; stage--) places[stage] = places[stage - 1];
    if (this.isStep(3) || places[0] !== 0) places[0] = (places[0] + 1) & (this.cellBeats - 1);
    this.steps = ((this.steps << 1) | +start) & 15;
    if (start) this.wait = this.spacing - 2;
    else if (this.wait !== 0) this.wait--;
  }

  reset(): void {
    this.steps = this.wait = 0;
    this.places.fill(0);
  }
}
