import { formatNumber } from '../../support/format.js';
import type { Workload } from './workload.js';

/** The clearing phases make up for a VOQ that is a little over its share. */
const TOLERANCE = 1.1;

/**
 * The round-robin phase of `stz` visits each VOQ once in n slots, so it keeps up only with rates up to 1/n.
 * Says why, if some VOQ is above that: on average by more than chance explains, or for as long as a flow lasts.
 */
export function unevenness({ rates, summary, meanFlowCells = 0 }: Workload): string | undefined {
  const { ports, busiestVoq } = rates;
  const shares = rates.voqs[busiestVoq] * ports;
  const visits = (summary.slots ?? Infinity) / ports;
  // Generous for the largest of n² Poisson counts, even when the counts are small.
  const chance = 4 / Math.sqrt(visits) + 8 / visits;
  if (shares > TOLERANCE + chance) {
    const voq = `the VOQ from input ${Math.floor(busiestVoq / ports)} to output ${busiestVoq % ports}`;
    return `${voq} gets ${formatNumber(shares, 1)} times its round-robin share`;
  }
  // A batch is some n² ln n slots long, so a flow of n² cells is far more than a VOQ's share of one.
  if (meanFlowCells > ports * ports) {
    return `a flow puts ${formatNumber(meanFlowCells)} cells in one VOQ, on average`;
  }
  return undefined;
}

/** The warning for a run of plain `stz` whose phases are sized for `load`, if it needs one. */
export function stzWarning(workload: Workload, load: number): string | undefined {
  const cause = unevenness(workload);
  if (cause) {
    return `the traffic is too uneven for stz, which assumes uniform rates: ${cause}; try --fill or --policy islip`;
  }
  const { busiestLoad, slots } = workload.summary;
  if (slots === null || busiestLoad <= load + 4 / Math.sqrt(slots)) return undefined;
  const loads = `${formatNumber(load, 3)}, and the busiest port carries ${formatNumber(busiestLoad, 3)}`;
  return `stz is sized for load ${loads}; raise --load, or try --fill`;
}
