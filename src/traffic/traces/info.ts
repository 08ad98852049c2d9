import type { Demand } from './demand.js';
import type { TraceOptions } from './options.js';
import { unevenness } from './stz-fit.js';
import { type Suggestion, suggestOptions } from './suggestion.js';
import type { TraceSummary } from './summary.js';
import type { Workload } from './workload.js';

const HEAT_MAP_SIDE = 16;

/** What `trace info` reports. Loads and rates are in cells a slot. */
export interface TraceInfo extends TraceSummary {
  inputLoads: number[];
  outputLoads: number[];
  /** Mean VOQ rates by input, then output. Past 16 ports, each entry covers `portsPerEntry` ports each way. */
  heatMap: { portsPerEntry: number; rates: number[][] };
  /** True if every port's load is below 1, so that a good policy keeps the queues bounded. */
  admissible: boolean;
  uniformEnoughForStz: boolean;
  /** Why not, if it is not. */
  unevenness: string | null;
  /** The options to add for a replay that suits the trace, or null if it has nothing to play. */
  suggestedOptions: Suggestion | null;
}

export function infoOf(workload: Workload, given: TraceOptions): TraceInfo {
  const { summary, rates } = workload;
  const cause = unevenness(workload);
  return {
    ...summary,
    inputLoads: [...rates.inputs],
    outputLoads: [...rates.outputs],
    heatMap: heatMapOf(rates),
    admissible: summary.busiestLoad < 1,
    uniformEnoughForStz: cause === undefined,
    unevenness: cause ?? null,
    suggestedOptions: suggestOptions(workload, given),
  };
}

function heatMapOf({ ports, voqs }: Demand): TraceInfo['heatMap'] {
  const portsPerEntry = Math.ceil(ports / HEAT_MAP_SIDE);
  const side = Math.ceil(ports / portsPerEntry);
  const entryOf = (port: number): number => Math.floor(port / portsPerEntry);
  const portsIn = (entry: number): number => Math.min(portsPerEntry, ports - entry * portsPerEntry);
  const rates = Array.from({ length: side }, () => new Array<number>(side).fill(0));
  for (const [voq, rate] of voqs.entries()) {
    const [row, column] = [entryOf(Math.floor(voq / ports)), entryOf(voq % ports)];
    rates[row][column] += rate / (portsIn(row) * portsIn(column));
  }
  return { portsPerEntry, rates };
}
