import type { RunView } from '../commands/hooks.js';
import { counted } from '../support/format.js';

type Counts = Partial<
  Pick<RunView, 'underruns' | 'coastedSlots' | 'dropped' | 'frames' | 'reconnects' | 'fifoWords'>
>;

/** What has gone wrong in a run, in a few words each. The terminal, the live page and a report's verdict all use them. */
export function troublesOf({
  frames,
  dropped,
  reconnects,
  underruns,
  coastedSlots,
  fifoWords,
}: Counts): string[] {
  const counts: [count: number | undefined, noun: string][] = [
    [frames?.dropped, 'dropped frame'],
    [dropped, 'dropped cell'],
    [reconnects, 'reconnection'],
    // A driver has no FIFO.
    [underruns, fifoWords === 0 ? 'late change' : 'underrun'],
    [coastedSlots, 'coasted slot'],
  ];
  return counts.flatMap(([count, noun]) => (count ? counted(count, noun) : []));
}
