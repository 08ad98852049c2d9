import { type DeviceParameters, isPipelined, paddingClocks, slotClocks } from '../parameters.js';
import { PINS } from './cell-source.js';
import { Event } from './scan-pipeline.js';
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
  last = false;
  strobe = false;

  // Wires, set by `settle`.
  start = false;
  finished = false;
  stall = false;
  underrun = false;
  breaks = false;
  ends = false;
  pop = false;

  private readonly ports: number;
  private readonly ingressClocks: number;
  private readonly padding: number;
  private readonly pipelined: boolean;

  constructor(
    parameters: DeviceParameters,
    private readonly session: Session,
    private readonly fifo: ScheduleFifo,
  ) {
    this.ports = parameters.ports;
    this.ingressClocks = parameters.ingressClocks;
    this.padding = paddingClocks(parameters);
    this.pipelined = isPipelined(parameters);
  }

  /** The clocks of a slot that starts now, in a build that is not pipelined. */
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

  get visits(): boolean {
    return this.filling || this.pipelined;
  }

  get decided(): boolean {
    if (this.visits) return this.state === VISIT && this.column === this.ports - 1;
    return this.state === LOAD && this.changes;
  }

  get settling(): boolean {
    return this.state === GUARD || this.state === MAKE;
  }

  get scan(): boolean {
    return this.state === SCAN && this.pause === 0;
  }

  get fetch(): boolean {
    if (this.pipelined) return this.state === VISIT;
    return this.strobe || (this.pause === 0 && this.fetchColumn !== 0);
  }

  get fetchColumn(): number {
    if (this.pipelined) return this.state === VISIT ? this.column : 0;
    return this.state === SCAN && this.column !== this.ports - 1 ? this.column + 1 : 0;
  }

  /** After `settle`: the `Event`s of this clock. */
  get events(): number {
    const { state } = this;
    const { running } = this.session;
    const ending = this.ends ? Event.TALLY | (this.coasting ? Event.COASTING : 0) : 0;
    return (
      ending |
      (this.pop && this.fifo.marked ? Event.FREEZE : 0) |
      (state === IDLE ? Event.IDLE : state === WIPE ? 0 : Event.ACTIVE) |
      (running ? Event.RUNNING | Event.ACTIVE : 0) |
      (this.stall ? Event.STALL : 0) |
      (this.underrun ? Event.UNDERRUN : 0) |
      (this.finished ? Event.FINISHED : 0)
    );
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
      (this.start ? this.fresh || fifo.rotate || fillOn || this.visits : this.underrun || silent || !running);
    this.ends = this.state === (this.pipelined ? CROSS : TALLY);
    this.pop = this.ends && this.last;
  }

  tick(rst: boolean): void {
    this.strobe = this.state === READ && !rst;
    if (this.state === READ) this.markLast();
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

  markLast(): void {
    this.last = !this.coasting && this.repeat === this.fifo.repeats;
  }

  countRepeat(): void {
    this.repeat = this.last || this.coasting ? 0 : this.repeat + 1;
  }

  private step(): void {
    if (this.ends) this.countRepeat();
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
        this.state = this.visits ? RELEASE : this.guard === 0 ? MAKE : GUARD;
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
        this.state = this.pipelined ? IDLE : SCAN;
        break;
      case TALLY:
        this.state = IDLE;
        break;
      default:
        if (++this.column < this.ports) break;
        this.column = 0;
        if (this.state === VISIT) this.state = this.guard === 0 ? MAKE : GUARD;
        else this.state = this.state === SCAN ? TALLY : IDLE;
    }
  }
}
