import { formatNumber } from '../support/format.js';
import type { SlotObserver, SlotRecord } from '../switch/cells.js';
import type { TraceSummary } from '../traffic/traces/index.js';
import { formatDuration } from '../traffic/traces/wording.js';
import type { DeviceHooks, RunView } from './hooks.js';
import type { Source } from './offered-traffic.js';
import type { ResolvedJob } from './options/resolve.js';
import { isOnPins } from './options/table.js';

const LONG_SECONDS = 60;
/** The first moments of a run go to compiling it, and say little about its pace. */
const FIRST_LOOK_SECONDS = 1.5;
const SLOTS_BETWEEN_LOOKS = 64;

/** `source` is given for a trace that enters at a device's pins. */
type Replay = TraceSummary & { source?: Source; inRealTime?: boolean };

/** Says once, as soon as the pace of a replay shows it, that it will take over a minute and what would shorten it. */
export class LongReplayNotice implements SlotObserver {
  private startedAt: number | undefined;
  private untilLook = 1;
  private arrived = 0;
  private gone = 0;

  /** `slots` is Infinity for a run that drains the trace. */
  constructor(
    private readonly trace: Replay,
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

  /** In place of `onSlot`, where only a device's counts are known. */
  onCounts(slots: number, served: number): void {
    this.arrived = this.gone = served;
    if (slots > 0 && this.untilLook > 0) this.look(slots);
  }

  private look(slots: number): void {
    this.startedAt ??= this.now();
    const elapsed = this.now() - this.startedAt;
    const expected = elapsed / this.shareDone(slots);
    const isLong = elapsed >= FIRST_LOOK_SECONDS && expected > LONG_SECONDS && expected < Infinity;
    if (isLong) this.notify(this.describe(expected, slots));
    this.untilLook = isLong ? 0 : SLOTS_BETWEEN_LOOKS;
  }

  private shareDone(slots: number): number {
    const { trace, arrived, gone } = this;
    // A policy that falls behind needs that much longer to drain, and round-robin is the slowest.
    const keptUp = Math.max(1 / trace.ports, gone / Math.max(1, arrived));
    const ofCells = gone / (trace.cells ?? Infinity);
    const ofSlots = (keptUp * slots) / (trace.slots ?? Infinity);
    // Where idle slots cost nothing, the cells may show more progress than the slots. A device's pins run them all.
    const runsIdleSlots = trace.source === 'ports' || (trace.source === 'packets' && !trace.inRealTime);
    const ofTrace = runsIdleSlots ? ofSlots : Math.max(ofCells, ofSlots);
    return Math.max(slots / this.slots, Math.min(1, ofTrace));
  }

  private describe(seconds: number, slots: number): string {
    const { format, cellBytes, source } = this.trace;
    const factor = (2 * seconds) / LONG_SECONDS;
    const fewer = `--slots ${Number((slots / this.shareDone(slots) / factor).toPrecision(1))}`;
    const larger = `--cell-bytes ${2 ** Math.ceil(Math.log2(cellBytes * factor))}`;
    const remedies: Partial<Record<typeof format, string>> = {
      'slot-csv': `--until or ${fewer}`,
      cdf: `${fewer} with ${larger}`,
      matrix: fewer,
      'matrix-series': `a lower --matrix-slots, or ${fewer}`,
    };
    const part = `--until or ${fewer}`;
    // The cells of a fabric are part of the design that is being tried.
    const remedy =
      source === 'packets' ? part : (remedies[format] ?? `${larger}, or play a part with ${part}`);
    const time =
      seconds < 7200 ? `${formatNumber(Math.max(2, seconds / 60))} minutes` : formatDuration(seconds);
    return `this replay will take about ${time}; to shorten it, give ${remedy}. Ctrl-C gives the results so far`;
  }
}

/** Adds the notice to the hooks of a run whose trace enters at an emulated device's pins. */
export function withLongReplayNotice<Hooks extends DeviceHooks>(
  hooks: Hooks,
  { traffic: { source, trace }, length }: ResolvedJob,
  summary?: TraceSummary,
): Hooks {
  if (!summary || !isOnPins({ source }) || !hooks.notify || length.duration !== undefined) return hooks;
  const replay = { ...summary, source, inRealTime: trace?.lineRate !== undefined };
  let view: (() => RunView) | undefined;
  let notice: LongReplayNotice | undefined;
  return {
    ...hooks,
    watch(look) {
      view = look;
      hooks.watch?.(look);
    },
    progress(done, total) {
      notice ??= new LongReplayNotice(replay, total ?? Infinity, (message) => hooks.notify?.(message));
      notice.onCounts(done, view?.().served ?? 0);
      hooks.progress?.(done, total);
    },
  };
}
