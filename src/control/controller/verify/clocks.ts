import { formatNumber } from '../../../support/format.js';
import type { LogEntry } from '../../../wire/link/wire-log.js';
import type { Identity, Status } from '../../../wire/protocol/reports.js';
import type { Dispute } from '../mismatch.js';
import type { Settings } from './settings.js';

/** Over a shorter run, the jitter of the host's timestamps hides the device's clock rate. */
const LEAST_SPAN_MS = 500;

/** A crystal is far better than this share, and a busy host may stamp a line this late. */
const TOLERATED = { share: 0.05, ms: 100 };

/** What a device has promised about its clock count. */
export interface Pace {
  slotClocks: number;
  /** 0 in lockstep. */
  timerStep: number;
}

/** The slot is as long as the device announced, and the settings add to that. */
export function paceOf(identity: Identity, { deviceFill, onPins, guard, timerStep }: Settings): Pace {
  const { ports, slotClocks, fillSlotClocks, ingressClocks } = identity;
  const waitingForPins = onPins ? ports * (ingressClocks - 1) : 0;
  return { slotClocks: (deviceFill ? fillSlotClocks : slotClocks) + waitingForPins + guard, timerStep };
}

/** How an unwrapped status's clock count departs from the pace, or undefined if it does not. */
export function compareClocks(status: Status, { slotClocks, timerStep }: Pace): string | undefined {
  const { cycle, waits, slot, running } = status;
  if (timerStep === 0) {
    if ((cycle - waits) >>> 0 === Math.imul(slot, slotClocks) >>> 0) return undefined;
    const [took, due] = [cycle - waits, slot * slotClocks].map((count) => formatNumber(count));
    return `its slots took ${took} clocks, not ${due} at ${formatNumber(slotClocks)} each`;
  }
  const ticksIn = (clocks: number): number =>
    Number((BigInt(Math.max(clocks, 0)) * BigInt(timerStep)) >> 32n);
  // Every tick of the timer starts a slot or counts an underrun, at once or a clock later.
  const ticks = slot + waits;
  // After the last slot has started, ticks count for nothing.
  const uncounted = running ? 0 : 1 + Math.ceil((slotClocks * timerStep) / 2 ** 32);
  if (ticks <= ticksIn(cycle) && ticks + uncounted >= ticksIn(cycle - 1)) return undefined;
  const [clocks, counted, expected] = [cycle, ticks, ticksIn(cycle)].map((count) => formatNumber(count));
  return `in ${clocks} clocks its timer ticked ${counted} times, not ${expected}`;
}

/** Holds a run's statuses to its pace, and measures the device's clock by the host's timestamps. */
export class ClockChecks {
  /** The first status that broke the pace. */
  dispute?: Dispute;
  private agreedSlot = 0;
  private first?: { time: number; cycle: number };
  private last?: { time: number; cycle: number };

  constructor(readonly pace: Pace) {}

  /** Null if the run was too short to tell. */
  get hertz(): number | null {
    const { first, last } = this;
    if (!first || !last || last.time - first.time < LEAST_SPAN_MS) return null;
    return Math.round(((last.cycle - first.cycle) * 1000) / (last.time - first.time));
  }

  /** By the host's timestamps, the clock clearly does not run at `clockHz`. */
  straysFrom(clockHz: number): boolean {
    const { first, last, hertz } = this;
    if (!first || !last || hertz === null) return false;
    const share = Math.abs(hertz / clockHz - 1);
    return share > TOLERATED.share && share * (last.time - first.time) > TOLERATED.ms;
  }

  note(status: Status, { time, row }: LogEntry): void {
    const { slot, cycle, running } = status;
    const cause = compareClocks(status, this.pace);
    if (cause) {
      this.dispute ??= {
        cause: `${cause} (line ${row})`,
        fromSlot: this.agreedSlot,
        toSlot: slot,
        explain: () => [],
      };
    }
    this.agreedSlot = slot;
    if (!running) return;
    this.last = { time, cycle };
    this.first ??= this.last;
  }
}
