import { formatNumber } from '../../../support/format.js';
import type { Status } from '../../../wire/protocol/reports.js';
import type { Replay } from './replay.js';

/** Over a shorter run, the jitter of the host's timestamps hides the device's clock rate. */
const LEAST_SPAN_MS = 500;

/** How a status's clock count differs from the model's at the same slot, or undefined if it does not. */
export function compareClocks({ cycle, waits, slot, running }: Status, replay: Replay): string | undefined {
  const { timerStep, busyClocks, slotClocks } = replay;
  if (timerStep === 0) {
    if ((cycle - waits) >>> 0 === busyClocks) return undefined;
    return `its slots took ${formatNumber(cycle - waits)} clocks, not ${formatNumber(busyClocks)}`;
  }
  // Every tick of the timer starts a slot or counts an underrun. A tick acts one clock after it falls.
  const ticks = Number((BigInt(Math.max(cycle - 1, 0)) * BigInt(timerStep)) >> 32n);
  // After the last slot has started, ticks count for nothing.
  const uncounted = running ? 0 : 1 + Math.ceil((slotClocks * timerStep) / 2 ** 32);
  if (ticks >= slot + waits && ticks <= slot + waits + uncounted) return undefined;
  const [clocks, counted, expected] = [cycle, slot + waits, ticks].map((count) => formatNumber(count));
  return `in ${clocks} clocks its timer ticked ${counted} times, not ${expected}`;
}

/** Measures a device's clock by the host's timestamps. */
export class ClockMeter {
  private first?: { time: number; cycle: number };
  private last?: { time: number; cycle: number };

  /** Null if the run was too short to tell. */
  get hertz(): number | null {
    const { first, last } = this;
    if (!first || !last || last.time - first.time < LEAST_SPAN_MS) return null;
    return Math.round(((last.cycle - first.cycle) * 1000) / (last.time - first.time));
  }

  note({ running, cycle }: Status, time: number): void {
    if (!running) return;
    this.last = { time, cycle };
    this.first ??= this.last;
  }
}
