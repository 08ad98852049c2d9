import { type FabricParameters, reserveCells } from '../parameters.js';
import { type BeatLayout, copyBeat } from './beat.js';
import { CellAnnouncer } from './cell-announcer.js';
import { CellQueues } from './cell-queues.js';
import { CellRam } from './cell-ram.js';
import type { CellTimer } from './cell-timer.js';
import { COPIED, DROPPED, ENTERED, type FrameCounters, RETRIED } from './frame-counters.js';
import { FrameCutter, NO_ROOM, STORED } from './frame-cutter.js';
import type { FrameJoiner } from './frame-joiner.js';
import { FreeCells } from './free-cells.js';
import { oneHotIndex } from './one-hot-mux.js';

/** The clocks in which a change passes through every register that follows it. */
const SETTLING_CLOCKS = 2;

/** Mirrors rtl/packet_input.v. */
export class PacketInput {
  readonly cutter: FrameCutter;
  readonly free: FreeCells;
  readonly queues: CellQueues;
  readonly announcer: CellAnnouncer;
  readonly buffer: CellRam;

  // The stream's pins. The beat changes only while it is valid.
  valid = false;
  destinations = 0;
  readonly beat: Int32Array;

  readonly came: Int32Array;
  readonly written: Int32Array;
  place = 0;
  write = false;
  sending = false;
  reading = false;

  private settling = 0;
  private wasValid = false;

  constructor(
    private readonly port: number,
    joiners: readonly FrameJoiner[],
    fabric: FabricParameters,
    layout: BeatLayout,
    private readonly timer: CellTimer,
    private readonly counters: FrameCounters,
  ) {
    this.cutter = new FrameCutter(fabric, layout);
    this.free = new FreeCells(fabric.bufferCells, reserveCells(fabric, joiners.length));
    this.queues = new CellQueues(joiners.length, fabric.bufferCells);
    this.announcer = new CellAnnouncer(port, this.queues, joiners);
    this.buffer = new CellRam(fabric.bufferCells, fabric, layout);
    this.beat = new Int32Array(layout.lanes);
    this.came = new Int32Array(layout.lanes);
    this.written = new Int32Array(layout.lanes);
  }

  /** Outside a reset. */
  get ready(): boolean {
    return !this.free.filling && this.queues.later === 0;
  }

  /** Only a beat, the device or a slow output can change anything. */
  get quiet(): boolean {
    return this.settling === 0 && this.announcer.quiet;
  }

  /** `taken` has a bit for the output whose arrivals the device takes, if any. */
  tick(rst: boolean, taken: number, restart: boolean): void {
    const { announcer, queues, free } = this;
    const working = this.sending || this.reading || free.filling || (queues.todo | announcer.send) !== 0;
    if (rst || this.valid || working) this.settling = SETTLING_CLOCKS + 1;
    if (this.settling > 0) {
      this.settling--;
      this.moveCells(this.valid && this.ready && !rst);
    }
    if (announcer.served !== announcer.send) this.counters.note(RETRIED, this.port);
    announcer.tick(taken, restart);
    if (!rst) return;
    for (const part of [this.cutter, free, queues, announcer]) part.reset();
    this.sending = this.reading = false;
  }

  private moveCells(moves: boolean): void {
    const { cutter, free, queues, announcer, timer, sending } = this;
    const { sentCell, sentCopies, visited, crowded } = queues;
    this.noteFates();
    this.moveBeats();
    this.sending = announcer.send !== 0 || (sending && !timer.isStep(5));
    this.reading = timer.isStep(2) ? sending : this.reading && !timer.readEnds;

    queues.crowded = queues.longerThan(free.limit);
    queues.tick(announcer.send, free.cell, cutter);
    if (visited !== 0) announcer.settle(oneHotIndex(visited));

    const first = cutter.last;
    cutter.taken = moves;
    const cut = moves && cutter.take(this.beat, this.destinations, crowded, free.any);
    if (cut) queues.todo = cutter.destinations;
    if (moves && cutter.last) this.counters.note(ENTERED, this.port);
    free.tickTake(moves, cut, first, moves && !first && cutter.fate !== STORED);
    free.tickPut(sending && timer.isStep(3), sending && timer.isStep(5), sentCell, sentCopies);
  }

  /** Counts what became of the frame whose last beat was taken. */
  private noteFates(): void {
    const { cutter, queues, counters, port } = this;
    if (!cutter.last) return;
    if (cutter.taken && cutter.fate !== STORED) counters.note(DROPPED + cutter.fate, port);
    if (queues.later !== 0) counters.note(COPIED, port);
    if ((queues.visited & ~cutter.admitted) !== 0) counters.note(DROPPED + NO_ROOM, port);
  }

  private moveBeats(): void {
    const { buffer, cutter } = this;
    buffer.show();
    if (this.reading) buffer.read(this.queues.sentCell, this.timer.readPlace);
    if (this.write) buffer.write(this.free.cell, this.place, this.written);
    if (this.wasValid) copyBeat(this.came, this.written);
    if (this.valid) copyBeat(this.beat, this.came);
    this.wasValid = this.valid;
    this.write = cutter.taken && cutter.fate === STORED;
    this.place = cutter.place;
  }
}
