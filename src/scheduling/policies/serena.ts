import type { CellList } from '../../switch/cells.js';
import type { Scheduler } from '../../switch/policy.js';
import type { VoqMatrix } from '../../switch/queues.js';
import type { Schedule } from '../../switch/schedule.js';
import { MergedMatching } from '../matching/merged.js';

const NONE = -1;

/**
 * SERENA, by Giaccone, Prabhakar and Shah. The VOQs that just had an arrival propose a matching, which is
 * merged with the last one. An input that had several proposes the longest.
 */
export class Serena implements Scheduler {
  private readonly matching: MergedMatching;
  /** For each input, the VOQ that it will propose. */
  private readonly proposals: Int32Array;
  private queues?: VoqMatrix;

  constructor(private readonly ports: number) {
    this.matching = new MergedMatching(ports);
    this.proposals = new Int32Array(ports).fill(NONE);
  }

  readonly schedule = (_slot: number, queues: VoqMatrix, schedule: Schedule): void => {
    const { ports, matching, proposals } = this;
    const { lengths } = queues;
    this.queues = queues;
    for (let input = 0; input < ports; input++) {
      const voq = proposals[input];
      if (voq !== NONE) matching.propose(input, voq - input * ports, lengths[voq]);
      proposals[input] = NONE;
    }
    if (queues.total > 0) matching.merge(lengths, schedule);
  };

  readonly arrived = (_slot: number, { voqs, count }: CellList): void => {
    const { ports, proposals } = this;
    const lengths = this.queues?.lengths;
    for (let k = 0; lengths && k < count; k++) {
      const input = (voqs[k] / ports) | 0;
      if (proposals[input] === NONE || lengths[voqs[k]] > lengths[proposals[input]])
        proposals[input] = voqs[k];
    }
  };
}
