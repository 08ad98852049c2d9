import type { RunView } from '../../commands/hooks.js';

/** About fifteen seconds. */
const MOST_SAMPLES = 300;

/** One look at the run, without the VOQs. */
export interface Sample extends Omit<RunView, 'lengths'> {
  queue: number;
}

/** The recent past of a run, in constant memory. */
export class Samples {
  readonly recent: Sample[] = [];
  latest?: RunView;
  /** Set once the run is over. */
  ending?: { failure?: string };

  add(view: RunView): void {
    const { recent } = this;
    const { lengths, ...rest } = view;
    this.latest = view;
    // Nothing new was confirmed, so this look replaces the last.
    if (recent.at(-1)?.slot === view.slot) recent.pop();
    recent.push({ ...rest, queue: lengths.reduce((sum, length) => sum + length, 0) });
    if (recent.length > MOST_SAMPLES) recent.shift();
  }
}
