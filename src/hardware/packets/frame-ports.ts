import type { Engine, Response, Stimulus } from '../../../hdl-model/cosim/engine.js';
import type { Mac, PacketEngine } from '../../../hdl-model/packets/cosim/engine.js';
import { type FrameCounts, heldFrames, nameCounts } from '../../../hdl-model/packets/counts.js';
import { type Departure, Journeys, type OfferedFrame } from './journeys.js';

/** How far a fabric has come. */
export interface Moment {
  /** Since power-up. */
  clock: number;
  /** Since the run began. */
  slots: number;
  /** Frames that have not wholly entered. */
  inLine: number;
  /** Every frame that was offered has left, or has been dropped. */
  isEmpty: boolean;
}

/** Where the frames for a fabric's inputs come from. */
export interface FrameSource {
  /** The frames to line up now. The next call comes by the clock and the slots of `next`. */
  take(now: Moment, next: Pick<Moment, 'clock' | 'slots'>): OfferedFrame[];
  /** It will give no more. */
  readonly ended: boolean;
  /** Paces the outputs, if the lines have a rate. */
  readonly mac?: Mac;
  /** The idle clocks that it has spared the device so far. */
  readonly skippedClocks?: number;
}

/** No slot is shorter. A frame that is lined up too early only waits for its slot, so the bound may be loose. */
const LEAST_SLOT_CLOCKS = 2;

export type FrameSink = (departure: Departure) => void;

/** A packet engine with something plugged into its ports. To the emulator it is an engine like any other. */
export class FramePorts implements Engine {
  counts: FrameCounts = nameCounts([]);
  now: Moment;
  private offered = 0;
  private readonly journeys: Journeys;

  /** The engine has already run for `clock` clocks. */
  constructor(
    private readonly engine: PacketEngine,
    { ports, clock }: { ports: number; clock: number },
    private readonly source: FrameSource,
    private readonly sinks: readonly FrameSink[],
  ) {
    this.now = { clock, slots: 0, inLine: 0, isEmpty: true };
    this.journeys = new Journeys(ports);
  }

  /** Every frame has come, and has left or been dropped. */
  get drained(): boolean {
    return this.source.ended && this.now.isEmpty;
  }

  async run(stimulus: Stimulus): Promise<Response> {
    const { now, source, journeys } = this;
    const clock = now.clock + stimulus.clocks;
    const due = source.take(now, {
      clock,
      slots: now.slots + Math.ceil(stimulus.clocks / LEAST_SLOT_CLOCKS),
    });
    const frames = due.map((frame) => journeys.begin(frame, this.offered++ >>> 0, now.slots));
    // The engine may take a while, and `drained` must not miss these frames meanwhile.
    if (frames.length > 0) now.isEmpty = false;
    const response = await this.engine.run({ ...stimulus, frames, mac: source.mac });
    const { counts, slots, framesLeft: inLine } = response;
    this.counts = counts;
    this.now = {
      clock,
      slots,
      inLine,
      isEmpty: counts.in === this.offered >>> 0 && heldFrames(counts) === 0,
    };
    for (const entry of response.entered) journeys.enter(entry);
    for (const frame of response.frames) {
      const departure = journeys.end(frame, source.skippedClocks ?? 0);
      for (const sink of this.sinks) sink(departure);
    }
    return response;
  }

  close(): void {
    this.engine.close();
  }
}
