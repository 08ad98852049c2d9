import { SEQ_MODULUS } from '../protocol/commands.js';
import type { Status } from '../protocol/reports.js';

/** An emulator makes up a delay of this length, and no crystal is off by this share. */
const TOLERATED = { ms: 25, share: 0.01 };

/**
 * Compares a device's clock with the host's. A status was made after the poll that it echoes was sent, and before it
 * was read. Those two bounds hold however long the host or the cable pauses, so a sound clock is never blamed.
 */
export class ClockWatch {
  private readonly pollSentAt = new Float64Array(SEQ_MODULUS);
  /** On the host's clock, the run began no later than this. */
  private startedBy = Infinity;
  private deviceMs = 0;
  /** The least by which the device's clock is behind. */
  private behindMs = 0;

  constructor(private readonly clockHz: number) {}

  /** The most that the clock can have run at, if that is clearly less than it claims. */
  get slowClockHz(): number | null {
    const { clockHz, deviceMs, behindMs } = this;
    if (behindMs <= Math.max(TOLERATED.ms, TOLERATED.share * deviceMs)) return null;
    return Math.round((clockHz * deviceMs) / (deviceMs + behindMs));
  }

  notePoll(tag: number, now: number): void {
    this.pollSentAt[tag] = now;
  }

  noteStatus({ running, cycle, echo }: Status, now: number): void {
    // A stopped device does not count its clocks.
    if (!running) return;
    this.deviceMs = (cycle * 1000) / this.clockHz;
    this.startedBy = Math.min(this.startedBy, now - this.deviceMs);
    this.behindMs = this.pollSentAt[echo % SEQ_MODULUS] - this.deviceMs - this.startedBy;
  }
}
