import { counted, formatNumber } from '../../../support/format.js';
import type { HostLoads, PortOf } from '../hosts/balance.js';
import type { Settings, TraceOptions } from '../options.js';
import type { RecordKind } from '../recording.js';
import { describeSkipped, type TraceSummary } from '../summary.js';
import { formatDuration } from '../wording.js';
import type { Survey } from './timeline.js';

const SUSPECT_GAP_SECONDS = 86_400;
/** Balancing is advised if the hash leaves the busiest port this much busier. */
const NOTABLE_IMBALANCE = 1.25;
/** Whoever replays fewer records than this knows where they go. */
const FEW_RECORDS = 10;

interface Replay {
  summary: TraceSummary;
  kind: RecordKind;
  found: Survey;
  settings: Settings;
  advice: TraceOptions;
  portOf: PortOf;
  hostLoads(): HostLoads;
}

/** Everything that makes the replay differ from what the user would assume. */
export function* notesOn(replay: Replay): Generator<string> {
  const { summary, kind, found, settings } = replay;
  const { skipped, skippedByReason, backwardSteps, deferredCells } = summary;
  if (skipped > (skippedByReason.outsideWindow ?? 0)) {
    yield `skipped ${counted(skipped, kind)}: ${describeSkipped(skippedByReason)}`;
  }
  if (deferredCells > 0) {
    yield `moved ${counted(deferredCells, 'cell')} to the next free slot, as a VOQ takes one cell a slot`;
  }
  if (kind === 'cell') return;
  const crowding = describeCrowding(replay);
  if (crowding) yield crowding;
  if (settings.lineRate !== undefined && summary.busiestLoad > 1) {
    yield `at this --line-rate the busiest output is offered ${formatNumber(summary.busiestLoad, 2)} times what it can send`;
  }
  if (kind === 'packet' && backwardSteps > 0) {
    yield `time steps back in ${counted(backwardSteps, 'place')}; the packets are put in order`;
  }
  if (found.last === found.first && settings.load !== undefined) {
    yield `every ${kind} starts at the same time, so there is no time to scale to --load; inputs send at line rate`;
  }
  const gap = found.longestGap;
  if (gap.length > SUSPECT_GAP_SECONDS && gap.length > (found.last - found.first) / 2) {
    const until = Math.floor((settings.from ?? 0) + gap.start) + 1;
    yield `the timestamps jump by ${formatDuration(gap.length)}, which may be wrong; --until ${until} plays the part before`;
  }
}

/** Says why, if the hosts leave ports unused and that shapes the result. */
function describeCrowding({
  summary,
  kind,
  found,
  settings,
  advice,
  portOf,
  hostLoads,
}: Replay): string | undefined {
  const { ports, hostMapping } = summary;
  const hosts = summary.hosts ?? 0;
  const { inputs, outputs, voqs, busiestVoq, total } = found.cells;
  const inOneVoq = voqs[busiestVoq] === total;
  const oneVoq = `all traffic is in one VOQ, from input ${Math.floor(busiestVoq / ports)} to output ${busiestVoq % ports}`;
  const moreHosts = 'nothing contends, so use a trace with more hosts to compare policies';
  if (hosts === 1 && hostMapping !== 'number') {
    return `${oneVoq}, as its one host sends to itself, like a loopback interface; ${moreHosts}`;
  }

  const used = inputs.filter((cells, port) => cells + outputs[port] > 0).length;
  if (hostMapping === 'hash' && !settings.assign && used < Math.min(hosts, ports)) {
    const loads = hostLoads();
    const imbalance = loads.busiestPort(ports, portOf) / loads.busiestPort(ports, loads.balanced(ports));
    if ((inOneVoq && loads.hasSeveralPairs) || imbalance >= NOTABLE_IMBALANCE) {
      advice.assign = 'balanced';
      const effect = inOneVoq
        ? oneVoq
        : `the busiest carries ${formatNumber(imbalance, 1)} times what it has to`;
      return `hashing puts ${counted(hosts, 'host')} on ${used} of ${ports} ports, so ${effect}; --assign balanced spreads them`;
    }
  }
  if (!inOneVoq || found.bursts < FEW_RECORDS) return undefined;
  return `${oneVoq}, as every ${kind} goes the same way; ${moreHosts}`;
}
