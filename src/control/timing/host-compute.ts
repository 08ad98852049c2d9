import { setTimeout as sleep, setImmediate as yieldToEvents } from 'node:timers/promises';
import { SLOTS_AT_ONCE } from '../controller/planner.js';
import type { Rehearsal } from './rehearsal.js';

const MOST_SAMPLES = 1 << 21;
/** A rehearsal with a slow policy is cut short after this much CPU time. */
const PATIENCE_MS = 20_000;
/** The turns in which the compiler warms up. A run spends those before its device starts. */
const WARM_UP_SHARE = 1 / 8;
const TIMER_SAMPLES = 20;

/** This machine's share of a run, in real time. It varies from one measurement to the next. */
export interface HostCompute {
  /** To plan one slot and encode its word. */
  medianMicros: number;
  p99Micros: number;
  worstMicros: number;
  /** Slots a second that it can plan, check and count. */
  maxSlotRate: number;
  /** The longest that it left the link alone: busy, waiting for a core, or woken late. */
  worstStallMs: number;
}

/** Runs a rehearsal, for at least `leastSlots` of it, and times it. */
export async function measureHostCompute(
  rehearsal: Rehearsal,
  leastSlots: number,
  { signal, progress }: { signal?: AbortSignal; progress?(slots: number): void },
): Promise<HostCompute> {
  const stopwatch = new Stopwatch(rehearsal);
  const turns: number[] = [];
  const start = { cpu: process.cpuUsage(), at: performance.now() };
  const cpuMs = (): number => {
    const { user, system } = process.cpuUsage(start.cpu);
    return (user + system) / 1000;
  };
  const isTooLong = (): boolean => stopwatch.slots >= leastSlots && cpuMs() > PATIENCE_MS;
  while (!stopwatch.finished && !signal?.aborted && !isTooLong()) {
    turns.push(stopwatch.timeTurn());
    progress?.(stopwatch.slots);
    await yieldToEvents();
  }
  // Other programs lengthen the time on the clock, and the compiler's threads lengthen the CPU time.
  const cpuShare = Math.min(cpuMs() / (performance.now() - start.at), 1);
  const busyMs = cpuShare * turns.reduce((sum, ms) => sum + ms, 0);

  const warmTurns = turns.slice(Math.ceil(turns.length * WARM_UP_SHARE));
  const sorted = stopwatch.micros.subarray(0, stopwatch.slots).sort();
  const quantile = (share: number): number => sorted[Math.floor(share * (sorted.length - 1))] ?? 0;
  return {
    medianMicros: quantile(0.5),
    p99Micros: quantile(0.99),
    worstMicros: quantile(1),
    maxSlotRate: Math.floor((1000 * stopwatch.slots) / Math.max(busyMs, 1e-3)),
    worstStallMs: warmTurns.reduce((worst, ms) => Math.max(worst, ms), await measureTimerLateness()),
  };
}

class Stopwatch {
  slots = 0;
  finished = false;
  /** For each of the first slots, the time to plan it. */
  readonly micros = new Float32Array(MOST_SAMPLES);

  constructor(private readonly rehearsal: Rehearsal) {}

  /** The milliseconds of the host's work between two looks at the link. */
  timeTurn(): number {
    const { rehearsal, micros } = this;
    const { words, isBlind } = rehearsal;
    let before = performance.now();
    let busyMs = 0;
    for (const end = this.slots + SLOTS_AT_ONCE; this.slots < end; this.slots++) {
      const { count } = words;
      this.finished = !rehearsal.step();
      if (this.finished) break;
      const after = performance.now();
      const ms = isBlind && words.count === count ? 0 : after - before;
      if (this.slots < micros.length) micros[this.slots] = ms * 1000;
      busyMs += ms;
      before = after;
    }
    if (isBlind) return busyMs;
    rehearsal.confirm();
    return busyMs + performance.now() - before;
  }
}

/** On Windows this is up to 15.6 ms. */
async function measureTimerLateness(): Promise<number> {
  let worst = 0;
  for (let sample = 0; sample < TIMER_SAMPLES; sample++) {
    const due = performance.now() + 1;
    await sleep(1);
    worst = Math.max(worst, performance.now() - due);
  }
  return worst;
}
