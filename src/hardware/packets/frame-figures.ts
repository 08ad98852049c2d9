import { droppedFrames, type FrameCounts, heldFrames } from '../../../hdl-model/packets/counts.js';
import type { FabricParameters } from '../../../hdl-model/packets/parameters.js';
import { DelayHistogram } from '../../measure/statistics/delay-histogram.js';
import { formatNumber } from '../../support/format.js';
import { MOST_BUFFER_CELLS } from '../fabric-options.js';
import type { Departure } from './journeys.js';

type DropCause = 'noDestination' | 'tooLong' | 'bufferFull' | 'outputStalled' | 'reset';

export interface FrameLatency {
  mean: number;
  p50: number;
  p99: number;
  max: number;
}

/** Of the frames that came after the warm-up. Only an emulated device knows them. */
interface Latencies {
  /** From a frame's first byte in to its last byte out. */
  latencyMicros: FrameLatency | null;
  /** From its last byte in to its first byte out, as RFC 1242 and RFC 2544 time a store-and-forward switch. */
  storeAndForwardMicros: FrameLatency | null;
}

/** `heldAtStart`, `in` and `copies` add up to `out`, `dropped` and `held`. */
export interface FrameFigures extends Latencies {
  /** Frames wait in an outside device while no controller runs. */
  heldAtStart: number;
  in: number;
  /** A frame for k outputs adds k - 1. */
  copies: number;
  out: number;
  dropped: number;
  /** Still in the switch at the end. */
  held: number;
  /** `reset` is there only if a run went on after one. */
  droppedBy: Record<Exclude<DropCause, 'reset'>, number> & { reset?: number };
  /** The time in a capture for which the switch was empty, and which the device was spared. */
  skippedIdleSeconds: number;
}

export function frameFigures(counts: FrameCounts): FrameFigures {
  const { copies, out, noDestination, tooLong, bufferFull, outputStalled } = counts;
  return {
    heldAtStart: 0,
    in: counts.in,
    copies,
    out,
    dropped: droppedFrames(counts),
    held: heldFrames(counts),
    droppedBy: { noDestination, tooLong, bufferFull, outputStalled },
    latencyMicros: null,
    storeAndForwardMicros: null,
    skippedIdleSeconds: 0,
  };
}

export function describeFrames({
  heldAtStart,
  in: entered,
  copies,
  out,
  dropped,
  held,
}: FrameFigures): string {
  const fates = {
    'waiting from before': heldAtStart,
    in: entered,
    'more as copies': copies,
    out,
    dropped,
    'still inside': held,
  };
  return Object.entries(fates)
    .filter(([fate, count]) => count > 0 || ['in', 'out', 'dropped'].includes(fate))
    .map(([fate, count]) => `${formatNumber(count)} ${fate}`)
    .join(', ');
}

/** `fabric` is known only for an emulated device. The sizes of any other were set when it was built. */
export function warnOfDroppedFrames(
  frames: FrameFigures,
  fabric: FabricParameters | undefined,
  warn?: (message: string) => void,
): void {
  if (frames.dropped === 0) return;
  const reasons = describeDropCauses(fabric);
  const causes = Object.entries(frames.droppedBy)
    .filter(([, count]) => count > 0)
    .map(([cause, count]) => `${formatNumber(count)} ${reasons[cause as DropCause]}`);
  const share = `${formatNumber(frames.dropped)} of ${formatNumber(frames.in + frames.copies)}`;
  warn?.(`${share} frames were dropped: ${causes.join(', ')}`);
}

function describeDropCauses(fabric?: FabricParameters): Record<DropCause, string> {
  const anywhere = {
    noDestination: 'had no output to go to',
    outputStalled: 'met a stalled output',
    reset: 'were inside a device that was then reset',
  };
  if (!fabric) {
    return {
      ...anywhere,
      tooLong: 'were longer than the device was built for',
      bufferFull: 'met a full buffer (lower the load, or build the device with a larger one)',
    };
  }
  const { maxFrameBytes, bufferCells, cellBytes } = fabric;
  const limit = maxFrameBytes < bufferCells * cellBytes ? '--max-frame-bytes' : '--buffer-cells';
  const canGrow = bufferCells < MOST_BUFFER_CELLS;
  return {
    ...anywhere,
    tooLong: `were longer than ${formatNumber(maxFrameBytes)} bytes (raise ${limit})`,
    bufferFull: `met a full buffer (${canGrow ? 'raise --buffer-cells, or ' : ''}lower the load)`,
  };
}

/** Both latencies of the frames that it is given. */
export class LatencyMeter {
  private readonly whole = new ClockSpread();
  private readonly storeAndForward = new ClockSpread();

  add({ latency, storeAndForward }: Departure): void {
    this.whole.add(latency);
    this.storeAndForward.add(storeAndForward);
  }

  figures(clockHz: number): Latencies {
    return {
      latencyMicros: this.whole.micros(clockHz),
      storeAndForwardMicros: this.storeAndForward.micros(clockHz),
    };
  }
}

class ClockSpread {
  private readonly histogram = new DelayHistogram();
  private frames = 0;
  private clocks = 0;

  add(clocks: number): void {
    this.histogram.add(clocks);
    this.frames++;
    this.clocks += clocks;
  }

  micros(clockHz: number): FrameLatency | null {
    const spread = this.histogram.distribution();
    if (!spread) return null;
    const [mean, p50, p99, max] = [this.clocks / this.frames, spread.p50, spread.p99, spread.max].map(
      (clocks) => (clocks * 1e6) / clockHz,
    );
    return { mean, p50, p99, max };
  }
}
