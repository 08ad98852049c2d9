import { type Mac, WIRE_OVERHEAD_BYTES } from '../../../hdl-model/packets/cosim/engine.js';
import type { CapturedPacket } from '../../traffic/traces/capture/captured-packets.js';
import type { FrameSource, Moment } from './frame-ports.js';
import type { OfferedFrame } from './journeys.js';
import { wholeFrame } from './slot-frames.js';

/** What a run has chosen, by which idle stretches may be left out. */
export interface Leaping {
  period: number;
  lag: number;
}

/**
 * Offers a capture's frames, which come in order of time, as the device's clock reaches their times.
 * Each input and each output carries no more than the line rate.
 */
export class TimedFrames implements FrameSource {
  readonly mac: Mac;
  skippedClocks = 0;
  /** Unset, every idle clock is run. */
  leaping?: Leaping;
  /** The most clocks for which frames waited and no slot ran. */
  longestStall = 0;
  private next: IteratorResult<CapturedPacket, void>;
  private readonly firstSeconds: number;
  /** For each input, the capture's time at which the line has carried its last frame. */
  private readonly freeFrom: number[] = [];
  private start?: Moment;
  private latest?: Moment;
  private moving?: Moment;
  private emptySince?: Moment;

  constructor(
    private readonly packets: Iterator<CapturedPacket, void>,
    private readonly lineRate: number,
    private readonly clockHz: number,
    beatBytes: number,
  ) {
    // With room for little more than the beat that it is sending, a MAC takes a frame as the line carries it.
    this.mac = { bytesAClock: lineRate / (8 * clockHz), fifoBytes: 2 * beatBytes + WIRE_OVERHEAD_BYTES };
    this.next = packets.next();
    this.firstSeconds = this.next.value?.seconds ?? 0;
  }

  get ended(): boolean {
    return this.next.done === true;
  }

  /** The slots a second that the device has run since the first frame, if it has been seen to run any. */
  get slotRate(): number | undefined {
    const { start, latest, clockHz } = this;
    if (!start || !latest || latest.slots <= start.slots) return undefined;
    return ((latest.slots - start.slots) * clockHz) / (latest.clock - start.clock);
  }

  take(now: Moment, next: Pick<Moment, 'clock'>): OfferedFrame[] {
    // The capture starts once the controller has greeted the device and has begun to schedule it.
    if (now.slots === 0) return [];
    this.start ??= now;
    this.watchPace(now);
    this.leap(now);
    const due: OfferedFrame[] = [];
    for (
      ;
      !this.next.done && this.clockAt(this.next.value.seconds) < next.clock;
      this.next = this.packets.next()
    ) {
      const { input, seconds, wireLength } = this.next.value;
      const entering = Math.max(seconds, this.freeFrom[input] ?? seconds);
      this.freeFrom[input] = entering + (8 * (wireLength + WIRE_OVERHEAD_BYTES)) / this.lineRate;
      due.push({ ...wholeFrame(this.next.value), clock: this.clockAt(entering) });
    }
    if (due.length > 0 || !now.isEmpty) this.emptySince = undefined;
    return due;
  }

  private clockAt(seconds: number): number {
    const { start, firstSeconds, clockHz, skippedClocks } = this;
    return (start as Moment).clock + Math.round((seconds - firstSeconds) * clockHz) - skippedClocks;
  }

  private watchPace(now: Moment): void {
    if (this.ended && now.isEmpty && this.latest?.isEmpty) return;
    if (!this.moving || now.slots > this.moving.slots || now.isEmpty) this.moving = now;
    this.longestStall = Math.max(this.longestStall, now.clock - this.moving.clock);
    this.latest = now;
  }

  /** Leaves out whole periods, so that the next frame meets the policy in the phase that it would have. */
  private leap(now: Moment): void {
    const { leaping, next } = this;
    if (!leaping || next.done || !now.isEmpty) return;
    this.emptySince ??= now;
    // By then the policy has seen the switch empty, and no word that it made for the last frame is left.
    if (now.slots - this.emptySince.slots < leaping.period + leaping.lag) return;
    const periodClocks = (leaping.period * this.clockHz) / (this.slotRate as number);
    const periods = Math.floor((this.clockAt(next.value.seconds) - now.clock) / periodClocks);
    if (periods > 0) this.skippedClocks += Math.floor(periods * periodClocks);
  }
}
