import { type DeviceParameters, paddingClocks, slotClocks } from '../parameters.js';
import { PINS } from './cell-source.js';
import type { ScheduleFifo } from './schedule-fifo.js';
import type { Session } from './session.js';

export const IDLE = 0;
export const LOAD = 1;
const GUARD = 2;
export const MAKE = 3;
export const READ = 4;
const CROSS = 5;
export const SCAN = 6;
export const TALLY = 7;
export const WIPE = 8;
export const RELEASE = 9;
export const VISIT = 10;

/** Mirrors rtl/sequencer.v, which describes the steps of a slot. */
export class Sequencer {
  state = IDLE;
  column = 0;
  pause = 0;
  guard = 0;
  repeat = 0;
  changes = false;
  filling = false;
  coasting = false;
  strobe = false;

  // Wires, set by `settle`.
  start = false;
  finished = false;
  stall = false;
  underrun = false;
  breaks = false;
  pop = false;

  private readonly ports: number;
  private readonly ingressClocks: number;
  private readonly padding: number;

  constructor(
    parameters: DeviceParameters,
    private readonly session: Session,
    private readonly fifo: ScheduleFifo,
  ) {
    this.ports = parameters.ports;
    this.ingressClocks = parameters.ingressClocks;
    this.padding = paddingClocks(parameters);
  }

  /** The clocks of a slot that starts now. */
  get slotClocks(): number {
    const { fillOn, guard } = this.session;
    return slotClocks(this.ports, fillOn, this.scanClocks) + this.padding + guard;
  }

  get scanClocks(): number {
    return this.session.source === PINS ? this.ingressClocks : 1;
  }

  get first(): boolean {
    return this.repeat === 0;
  }

  /** The slot's matching comes from the FIFO, and not from the last slot's. */
  get fresh(): boolean {
    return this.first || this.fifo.plays;
  }

  /** The cells of a word from the host arrive in this slot. */
  get bringsCells(): boolean {
    return this.first && !this.fifo.plays && !this.coasting;
  }

  get decided(): boolean {
    if (this.filling) return this.state === VISIT && this.column === this.ports - 1;
    return this.state === LOAD && this.changes;
  }

  get settling(): boolean {
    return this.state === GUARD || this.state === MAKE;
  }

  get scan(): boolean {
    return this.state === SCAN && this.pause === 0;
  }

  get fetch(): boolean {
    return this.strobe || (this.pause === 0 && this.fetchColumn !== 0);
  }

  get fetchColumn(): number {
    return this.state === SCAN && this.column !== this.ports - 1 ? this.column + 1 : 0;
  }

  settle(tick: boolean, silent: boolean): void {
    const { running, ending, step, fillOn, coastingOn } = this.session;
    const { fifo } = this;
    const idle = this.state === IDLE;
    const realTime = step !== 0;
    const exhausted = ending && fifo.empty;
    const due = running && (tick || !realTime);
    const hasWord = !fifo.empty || (coastingOn && !ending && fifo.loop?.holdsTable === true);
    this.start = idle && due && hasWord && !silent;
    this.finished = idle && running && exhausted;
    this.stall = !realTime && idle && running && !this.start;
    this.underrun = realTime && due && !this.start && !exhausted;
    this.breaks =
      idle &&
      (this.start
        ? this.fresh || fifo.rotate || fillOn || this.filling
        : this.underrun || silent || !running);
    this.pop = this.state === TALLY && !this.coasting && this.repeat === fifo.repeats;
  }

  tick(rst: boolean): void {
    this.strobe = this.state === READ && !rst;
    const pausing = this.state === SCAN && this.pause !== 0;
    this.pause = (pausing ? this.pause : this.scanClocks) - 1;
    if (rst) {
      this.state = WIPE;
      this.column = this.repeat = 0;
      this.filling = this.coasting = false;
    } else if (!pausing) {
      this.step();
    }
  }

  private step(): void {
    switch (this.state) {
      case IDLE:
        if (this.start) {
          this.state = LOAD;
          this.changes = this.breaks;
          this.filling = this.session.fillOn;
          this.coasting = this.fifo.empty;
        }
        break;
      case LOAD:
        this.guard = this.session.guard + this.padding;
        this.state = this.filling ? RELEASE : this.guard === 0 ? MAKE : GUARD;
        break;
      case RELEASE:
        this.state = VISIT;
        break;
      case GUARD:
        if (--this.guard === 0) this.state = MAKE;
        break;
      case MAKE:
        this.state = READ;
        break;
      case READ:
        this.state = CROSS;
        break;
      case CROSS:
        this.state = SCAN;
        break;
      case TALLY:
        this.state = IDLE;
        this.repeat = this.pop || this.coasting ? 0 : this.repeat + 1;
        break;
      default:
        if (++this.column < this.ports) break;
        this.column = 0;
        if (this.state === VISIT) this.state = this.guard === 0 ? MAKE : GUARD;
        else this.state = this.state === SCAN ? TALLY : IDLE;
    }
  }
}
