import { bitCount } from './bit-count.js';
import { crc32Byte } from './crc32-byte.js';

/** Mirrors rtl/counters.v. Each count is held as a signed 32-bit word. */
export class Counters {
  slot = 0;
  cycle = 0;
  arrived = 0;
  served = 0;
  dropped = 0;
  waits = 0;
  lateSlot = 0;
  digest = 0;
  coasted = 0;
  late = false;

  constructor(private readonly portBits: number) {}

  countClocks(clocks: number, active: boolean, stall: boolean): void {
    if (active) this.cycle = (this.cycle + clocks) | 0;
    if (stall) this.waits = (this.waits + clocks) | 0;
  }

  countUnderrun(): void {
    this.waits = (this.waits + 1) | 0;
    if (!this.late) this.lateSlot = this.slot;
    this.late = true;
  }

  countTag(tag: number): void {
    const { portBits } = this;
    this.digest = crc32Byte(this.digest, ((tag >> portBits) << 6) | (tag & ((1 << portBits) - 1)));
    this.served = (this.served + (tag >> (portBits + 1))) | 0;
  }

  countArrivals(arrived: number, dropped: number): void {
    this.arrived = (this.arrived + bitCount(arrived)) | 0;
    if (dropped !== 0) this.dropped = (this.dropped + bitCount(dropped)) | 0;
  }

  countSlot(coasting: boolean): void {
    if (coasting) this.coasted = (this.coasted + 1) | 0;
    this.slot = (this.slot + 1) | 0;
  }

  reset(): void {
    this.slot = this.cycle = this.arrived = this.served = this.dropped = this.waits = this.lateSlot = 0;
    this.coasted = 0;
    this.digest = ~0;
    this.late = false;
  }

  report(): number[] {
    const { slot, cycle, arrived, served, dropped, waits, lateSlot, digest } = this;
    return [slot, cycle, arrived, served, dropped, waits, lateSlot, ~digest];
  }
}
