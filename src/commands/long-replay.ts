import { formatNumber } from '../support/format.js';
import type { SlotObserver, SlotRecord } from '../switch/cells.js';
import type { TraceSummary } from '../traffic/traces/index.js';
import { formatDuration } from '../traffic/traces/wording.js';

const LONG_SECONDS = 60;
/** The first moments of a run go to compiling it, and say little about its pace. */
const FIRST_LOOK_SECONDS = 1.5;
const SLOTS_BETWEEN_LOOKS = 64;

/** Says once, as soon as the pace of a replay shows it, that it will take over a minute and what would shorten it. */
export class LongReplayNotice implements SlotObserver {
  private startedAt: number | undefined;
  private untilLook = 1;
  private arrived = 0;
  private gone = 0;

  /** `slots` is Infinity for a run that drains the trace. */
  constructor(
    private readonly trace: TraceSummary,
    private readonly slots: number,
    private readonly notify: (message: string) => void,
    private readonly now = (): number => performance.now() / 1000,
  ) {}

  onSlot({ slot, departures, admitted, dropped }: SlotRecord): void {
    this.arrived += admitted.count + dropped.count;
    this.gone += departures.count + dropped.count;
    if (--this.untilLook === 0) this.look(slot + 1);
  }

  onIdle(): void {}

  private look(slots: number): void {
    this.startedAt ??= this.now();
    const elapsed = this.now() - this.startedAt;
    const expected = elapsed / this.shareDone(slots);
    if (elapsed >= FIRST_LOOK_SECONDS && expected > LONG_SECONDS && expected < Infinity)
      this.notify(this.describe(expected, slots));
    else this.untilLook = SLOTS_BETWEEN_LOOKS;
  }

  private shareDone(slots: number): number {
    const { trace, arrived, gone } = this;
    // A policy that falls behind needs that much longer to drain, and round-robin is the slowest.
    const keptUp = Math.max(1 / trace.ports, gone / Math.max(1, arrived));
    const ofTrace = Math.max(gone / (trace.cells ?? Infinity), (keptUp * slots) / (trace.slots ?? Infinity));
    return Math.max(slots / this.slots, Math.min(1, ofTrace));
  }

  private describe(seconds: number, slots: number): string {
    const { format, cellBytes } = this.trace;
    const factor = (2 * seconds) / LONG_SECONDS;
    const fewer = `--slots ${Number((slots / this.shareDone(slots) / factor).toPrecision(1))}`;
    const larger = `--cell-bytes ${2 ** Math.ceil(Math.log2(cellBytes * factor))}`;
    const remedies: Partial<Record<typeof format, string>> = {
      'slot-csv': `--until or ${fewer}`,
      cdf: `${fewer} with ${larger}`,
      matrix: fewer,
      'matrix-series': `a lower --matrix-slots, or ${fewer}`,
    };
    const remedy = remedies[format] ?? `${larger}, or play a part with --until or ${fewer}`;
    const time =
      seconds < 7200 ? `${formatNumber(Math.max(2, seconds / 60))} minutes` : formatDuration(seconds);
    return `this replay will take about ${time}; to shorten it, give ${remedy}. Ctrl-C gives the results so far`;
  }
}
