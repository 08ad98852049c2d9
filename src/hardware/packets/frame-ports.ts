import type { Engine, Response, Stimulus } from '../../../hdl-model/cosim/engine.js';
import type { FrameIn, FrameOut, PacketEngine } from '../../../hdl-model/packets/cosim/engine.js';
import { type FrameCounts, heldFrames, nameCounts } from '../../../hdl-model/packets/counts.js';

/** Where the frames for a fabric's inputs come from. */
export interface FrameSource {
  /** The frames to line up now, given the slots that will have run by the next call and the frames still in line. */
  take(slots: number, inLine: number): FrameIn[];
  /** It will give no more. */
  readonly ended: boolean;
}

export type FrameSink = (frame: FrameOut) => void;

/** A packet engine with something plugged into its ports. To the emulator it is an engine like any other. */
export class FramePorts implements Engine {
  counts: FrameCounts = nameCounts([]);
  private slots = 0;
  private offered = 0;
  private inLine = 0;

  constructor(
    private readonly engine: PacketEngine,
    /** No slot takes fewer. */
    private readonly slotClocks: number,
    private readonly source: FrameSource,
    private readonly sinks: readonly FrameSink[],
  ) {}

  /** Every frame has come, and has left or been dropped. */
  get drained(): boolean {
    return this.source.ended && this.counts.in === this.offered >>> 0 && heldFrames(this.counts) === 0;
  }

  async run(stimulus: Stimulus): Promise<Response> {
    const frames = this.source.take(this.slots + Math.ceil(stimulus.clocks / this.slotClocks), this.inLine);
    this.offered += frames.length;
    const response = await this.engine.run({ ...stimulus, frames });
    ({ counts: this.counts, slots: this.slots, framesLeft: this.inLine } = response);
    for (const frame of response.frames) for (const sink of this.sinks) sink(frame);
    return response;
  }

  close(): void {
    this.engine.close();
  }
}
