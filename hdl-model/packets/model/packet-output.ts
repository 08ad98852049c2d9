import { cellBeats, type FabricParameters, ringCells } from '../parameters.js';
import { type BeatLayout, copyBeat } from './beat.js';
import { CellRam } from './cell-ram.js';
import type { CellTimer } from './cell-timer.js';
import { type FrameCounters, LEFT, STALLED } from './frame-counters.js';
import { FrameJoiner } from './frame-joiner.js';
import { FrameSender } from './frame-sender.js';
import { oneHotIndex } from './one-hot-mux.js';
import type { PacketInput } from './packet-input.js';

/** Mirrors rtl/packet_output.v. */
export class PacketOutput {
  crossing = 0;
  readonly beat: Int32Array;
  cell = 0;
  write = false;
  readonly joiner: FrameJoiner;
  readonly sender: FrameSender;
  readonly rings: CellRam;

  /** The stream's pin. */
  ready = true;
  /** `from_i`, which lasts one tick. */
  from = 0;

  constructor(
    private readonly port: number,
    ports: number,
    fabric: FabricParameters,
    private readonly layout: BeatLayout,
    private readonly timer: CellTimer,
    private readonly counters: FrameCounters,
  ) {
    this.beat = new Int32Array(layout.lanes);
    this.rings = new CellRam(ports * ringCells(fabric), fabric, layout);
    this.sender = new FrameSender(this.rings, cellBeats(fabric), fabric.stallClocks);
    this.joiner = new FrameJoiner(ports, ringCells(fabric), this.sender);
  }

  /** This clock changes nothing. */
  get quiet(): boolean {
    const { joiner } = this;
    const cells = this.from | joiner.from | this.crossing | joiner.waiting;
    return cells === 0 && !this.write && !this.sender.reading && !this.timer.isStep(5);
  }

  /** Comes before the inputs' ticks. */
  tick(inputs: readonly PacketInput[]): void {
    const { joiner, sender, timer } = this;
    const showsLast = this.layout.isLast(this.rings.shown);
    if (sender.valid && this.ready && showsLast) this.counters.note(LEFT, this.port);
    const takes = sender.tick(joiner.waiting, joiner.head(sender.source), showsLast, this.ready);
    this.cross(inputs);

    if (this.from !== 0) joiner.setAside(oneHotIndex(this.from));
    this.from = 0;
    if (timer.isStep(5) && joiner.commit(inputs[oneHotIndex(joiner.from)].queues.sentLast)) {
      this.counters.note(STALLED, this.port);
    }
    if (takes) joiner.take(sender.source);
  }

  reset(): void {
    this.crossing = 0;
    this.joiner.reset();
    this.sender.reset();
  }

  private cross(inputs: readonly PacketInput[]): void {
    const { joiner, timer, crossing } = this;
    if (this.write) this.rings.write(this.cell, timer.writePlace, this.beat);
    if (crossing !== 0) copyBeat(inputs[oneHotIndex(crossing)].buffer.shown, this.beat);
    else if (this.write) this.beat.fill(0);
    this.write = crossing !== 0;
    if (timer.isStep(4)) this.crossing = joiner.kept;
    else if (timer.crossEnds) this.crossing = 0;
    if (timer.isStep(5)) this.cell = joiner.cell;
  }
}
