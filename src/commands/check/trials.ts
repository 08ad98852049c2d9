// The traffic that a scheduler is tried on, and what it must achieve on each.

import { formatNumber } from '../../support/format.js';
import { Random } from '../../support/random.js';
import type { VoqMatrix } from '../../switch/queues.js';
import type { Traffic } from '../../switch/traffic.js';
import { createPattern, type Pattern } from '../../traffic/patterns.js';
import type { TrialFigures } from './result.js';

export const LOAD = 0.9;
/** A queue that has settled still drifts, so a little less than all will do. */
const KEEPING_UP = 0.98;
const LONGEST_GAP = 300;
const LONGEST_BUSY_SPELL = 40;

interface TrialSetup {
  seed: number;
  queues: VoqMatrix;
}

export interface Trial {
  name: string;
  traffic(setup: TrialSetup): Traffic;
  /** A trial without one only reports. */
  demand?: {
    /** As in "too short to tell ...". */
    question: string;
    failure(figures: TrialFigures): string | undefined;
  };
}

/** Uneven traffic has no demand, since good schedulers such as iSLIP are known not to carry it all. */
export const TRIALS: readonly Trial[] = [
  { ...pattern('uniform'), demand: { question: 'whether it keeps up', failure: fallsBehind } },
  ...(['bernoulli', 'diagonal', 'log-diagonal', 'hotspot', 'bursty'] as const).map(pattern),
  { name: 'idle', traffic: idleStretches },
  { name: 'full', traffic: fullLoad, demand: { question: 'whether a VOQ starves', failure: starves } },
];

/** The same cells as in `simulate` with this pattern, load and seed. */
function pattern(name: Pattern): Trial {
  return { name, traffic: ({ seed, queues: { ports } }) => createPattern(name, { ports, load: LOAD, seed }) };
}

/** Short spells of traffic, from a lone cell up. After each the switch drains, and then stands empty. */
function idleStretches({ seed, queues }: TrialSetup): Traffic {
  const { ports } = queues;
  const random = new Random(seed);
  let busy = 0;
  let gap = 0;
  let load = 0;
  return {
    arrivals(_slot, cells) {
      if (busy === 0 && (queues.total > 0 || gap-- > 0)) return;
      if (busy === 0) {
        // Even in the logarithm, so that most are short.
        busy = Math.floor(LONGEST_BUSY_SPELL ** random.fraction());
        gap = Math.floor(LONGEST_GAP ** random.fraction()) - 1;
        load = ports ** -random.fraction();
      }
      busy--;
      for (let input = 0; input < ports; input++) {
        if (random.fraction() < load) cells.push(input * ports + random.below(ports));
      }
    },
  };
}

/** Every VOQ asks in every slot. One that is passed over also grows, so that a policy of lengths can tell. */
function fullLoad({ queues: { ports, lengths } }: TrialSetup): Traffic {
  return {
    arrivals(slot, cells) {
      for (let voq = 0; voq < lengths.length; voq++) {
        if (lengths[voq] === 0 || slot % ports === 0) cells.push(voq);
      }
    },
  };
}

function fallsBehind({ traffic, offered, throughput }: TrialFigures): string | undefined {
  if (offered === null || throughput === null || throughput >= KEEPING_UP * offered) return undefined;
  return `it does not keep up: of ${traffic} traffic at load ${LOAD} it carried ${formatNumber(throughput, 2)}`;
}

function starves({ slots, longestWait: wait }: TrialFigures): string | undefined {
  if (!wait || wait.slots < slots / 2) return undefined;
  return (
    `it starves a VOQ: at full load, input ${wait.input} asked for output ${wait.output} ` +
    `for ${formatNumber(wait.slots)} slots without a grant`
  );
}
