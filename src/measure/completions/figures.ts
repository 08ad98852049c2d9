/** All are null if nothing finished. */
export interface Spread {
  mean: number | null;
  median: number | null;
  p99: number | null;
  max: number | null;
}

/** Times are in slots, from reaching the input until the last cell has left. */
export interface CompletionTimes extends Spread {
  /** How many finished. The times cover only these. */
  count: number;
  /** How many started and did not finish. */
  unfinished: number;
  /** Each time over the least that it could be, alone in the switch. */
  slowdown: Spread;
  /** The same times in seconds, if a line rate was given. */
  seconds: Spread | null;
}

export interface SizeClass extends CompletionTimes {
  /** A power of ten. The class holds the sizes above a tenth of it. */
  upToBytes: number;
}

export interface Completion extends CompletionTimes {
  of: 'packet' | 'flow' | 'coflow';
  /** Those of the unfinished that lost a cell to a full VOQ. */
  lost: number;
  bySize: SizeClass[];
}

export interface CompletionFigures {
  /** Null unless the traffic is made of packets or flows. */
  completion: Completion | null;
  coflowCompletion: Completion | null;
}

export const NO_COMPLETIONS: CompletionFigures = { completion: null, coflowCompletion: null };
