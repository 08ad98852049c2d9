import type { RunView } from '../../commands/hooks.js';

const MOST_SAMPLES = 400;
/** The headline's throughput is over this many looks, since one alone may fall in an idle phase. */
const RECENT_LOOKS = 20;

/** A part of the run. The counts are those at its end; the queue is the most seen in it, and the FIFO the least. */
export interface Sample extends Pick<RunView, 'slot' | 'phase' | 'served' | 'underruns' | 'fifoLevel'> {
  queue: number;
  /** Frames if the switch carries those, or else cells. */
  dropped: number;
}

/** A whole run in constant memory. When the samples are too many, neighbours merge. */
export class History {
  samples: Sample[] = [];
  readonly recent: Sample[] = [];
  private looksInSample = 1;
  private looksInLast = Infinity;

  add({ slot, phase, served, underruns, fifoLevel, lengths, dropped = 0, frames }: RunView): void {
    const { samples, recent } = this;
    const queue = lengths.reduce((sum, length) => sum + length, 0);
    const look = { slot, phase, served, underruns, fifoLevel, queue, dropped: frames?.dropped ?? dropped };
    if (recent.push(look) > RECENT_LOOKS) recent.shift();

    const last = samples[samples.length - 1];
    // A switch that stands still adds no width to a chart.
    if (last?.slot === slot || this.looksInLast++ < this.looksInSample) {
      samples[samples.length - 1] = merge(last, look);
      return;
    }
    if (samples.length === MOST_SAMPLES) {
      this.samples = samples.flatMap((sample, k) => (k % 2 === 1 ? merge(samples[k - 1], sample) : []));
      this.looksInSample *= 2;
    }
    this.samples.push(look);
    this.looksInLast = 1;
  }
}

function merge(first: Sample, then: Sample): Sample {
  return {
    ...then,
    phase: first.phase === then.phase ? then.phase : undefined,
    queue: Math.max(first.queue, then.queue),
    fifoLevel: Math.min(first.fifoLevel, then.fifoLevel),
  };
}
