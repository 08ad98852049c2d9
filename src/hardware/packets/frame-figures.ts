import type { FrameOut } from '../../../hdl-model/packets/cosim/engine.js';
import { droppedFrames, type FrameCounts, heldFrames } from '../../../hdl-model/packets/counts.js';
import { DelayHistogram } from '../../measure/statistics/delay-histogram.js';
import { formatNumber } from '../../support/format.js';

const DROP_CAUSES = {
  noDestination: 'had no output to go to',
  tooLong: 'were longer than --max-frame-bytes',
  bufferFull: 'met a full buffer (raise --buffer-cells, or lower the load)',
  outputStalled: 'met a stalled output',
};

export interface FrameLatency {
  mean: number;
  p50: number;
  p99: number;
  max: number;
}

/** `heldAtStart`, `in` and `copies` add up to `out`, `dropped` and `held`. */
export interface FrameFigures {
  /** Frames wait in an outside device while no controller runs. */
  heldAtStart: number;
  in: number;
  /** A frame for k outputs adds k - 1. */
  copies: number;
  out: number;
  dropped: number;
  /** Still in the switch at the end. */
  held: number;
  droppedBy: Record<keyof typeof DROP_CAUSES, number>;
  /** From a frame's first byte in to its last byte out. Only an emulated device knows it. */
  latencyMicros: FrameLatency | null;
}

export function frameFigures(counts: FrameCounts, latencyMicros: FrameLatency | null = null): FrameFigures {
  const { copies, out, noDestination, tooLong, bufferFull, outputStalled } = counts;
  return {
    heldAtStart: 0,
    in: counts.in,
    copies,
    out,
    dropped: droppedFrames(counts),
    held: heldFrames(counts),
    droppedBy: { noDestination, tooLong, bufferFull, outputStalled },
    latencyMicros,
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

export function warnOfDroppedFrames(frames: FrameFigures, warn?: (message: string) => void): void {
  if (frames.dropped === 0) return;
  const causes = Object.entries(frames.droppedBy)
    .filter(([, count]) => count > 0)
    .map(([cause, count]) => `${formatNumber(count)} ${DROP_CAUSES[cause as keyof typeof DROP_CAUSES]}`);
  const share = `${formatNumber(frames.dropped)} of ${formatNumber(frames.in + frames.copies)}`;
  warn?.(`${share} frames were dropped: ${causes.join(', ')}`);
}

export class LatencyMeter {
  private readonly histogram = new DelayHistogram();
  private frames = 0;
  private clocks = 0;

  /** The test bench tags each frame with the low bits of the clock in which it came. */
  readonly add = ({ clock, tag }: FrameOut): void => {
    const clocks = (clock - tag) >>> 0;
    this.histogram.add(clocks);
    this.frames++;
    this.clocks += clocks;
  };

  micros(clockHz: number): FrameLatency | null {
    const spread = this.histogram.distribution();
    if (!spread) return null;
    const [mean, p50, p99, max] = [this.clocks / this.frames, spread.p50, spread.p99, spread.max].map(
      (clocks) => (clocks * 1e6) / clockHz,
    );
    return { mean, p50, p99, max };
  }
}
