import type { PhaseLengths } from '../../scheduling/policies/stz-lengths.js';

export interface QueueFigures {
  /** The slots that ran, with the warm-up. */
  slots: number;
  /** The slots left out of everything below but the four counts and `queueSeries`. */
  warmup: number;
  /** `served + queued + dropped`. */
  arrived: number;
  served: number;
  queued: number;
  dropped: number;
  /** Of the total queue at the start of a slot. */
  meanQueue: number;
  maxQueue: number;
  /** Of the cells that left after the warm-up; null if none did. */
  meanDelay: number | null;
  /** The queue kept growing, so the means tell only how long the run was. */
  unstable: boolean;
  /** Null when the run is unstable or too short, or replays a recorded trace. */
  confidence95: { meanQueue: Interval | null; meanDelay: Interval | null };
  delay: DelayDistribution | null;
  queueSeries: QueueSeries;
  voqs: VoqFigures;
}

/** Over the whole run. All null for the other policies. */
export interface StzFigures {
  phases: PhaseLengths | null;
  /** 2nd + 2. */
  queueBound: number | null;
  phaseService: PhaseService[] | null;
  periods: PeriodCounts | null;
  backlog: BacklogFigures | null;
}

export interface Interval {
  low: number;
  high: number;
}

export interface DelayDistribution {
  p50: number;
  p90: number;
  p99: number;
  p999: number;
  max: number;
  /** At most 64 ranges of equal width, from 0 to `max`. */
  histogram: DelayRange[];
}

/** The cells whose delay lay in [from, to]. */
export interface DelayRange {
  from: number;
  to: number;
  cells: number;
}

/** The total queue from slot 0 on, in at most 1,024 points. The last point may cover fewer slots. */
export interface QueueSeries {
  slotsPerPoint: number;
  mean: number[];
  max: number[];
}

/** Matrices indexed by input and then output. */
export interface VoqFigures {
  /** 1 up to 64 ports. Beyond, an entry covers this many inputs by this many outputs. */
  blockSize: number;
  served: number[][];
  meanQueue: number[][];
  meanDelay: (number | null)[][];
}

export interface PhaseService {
  phase: string;
  slots: number;
  served: number;
  /** The times that an output carried no cell: `slots * ports - served`. */
  wasted: number;
}

export interface PeriodCounts {
  /** The periods whose normal clearing ended within the run. */
  count: number;
  /** With the paper's event W: a VOQ's arrivals fell behind the round-robin service. */
  withW: number;
  /** With the paper's event H: a port got more than s cells. */
  withH: number;
  /** With U(k) > 0: normal clearing left cells over. */
  withLeftover: number;
  /** With B(k) + U(k) > 0: backlog clearing had work to do. */
  withBacklog: number;
}

export interface BacklogFigures {
  /** The cells that ever joined the backlog: the sum of U(k). */
  joined: number;
  /** The largest B(k) + U(k). */
  max: number;
}
