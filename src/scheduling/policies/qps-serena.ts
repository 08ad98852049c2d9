import type { Random } from '../../support/random.js';
import type { Scheduler } from '../../switch/policy.js';
import type { VoqMatrix } from '../../switch/queues.js';
import type { Schedule } from '../../switch/schedule.js';
import { MergedMatching } from '../matching/merged.js';

/**
 * SERENA with queue-proportional sampling, by Gong, Tune, Liu, Yang and Xu. Each input proposes an output
 * with a chance in proportion to that VOQ's length, and the proposals are merged with the last matching.
 */
export class QpsSerena implements Scheduler {
  private readonly matching: MergedMatching;

  constructor(
    private readonly ports: number,
    private readonly random: Random,
  ) {
    this.matching = new MergedMatching(ports);
  }

  readonly schedule = (_slot: number, { total, lengths }: VoqMatrix, schedule: Schedule): void => {
    if (total === 0) return;
    const { ports, matching, random } = this;
    for (let input = 0; input < ports; input++) {
      const row = input * ports;
      let cells = 0;
      for (let output = 0; output < ports; output++) cells += lengths[row + output];
      if (cells === 0) continue;
      let output = 0;
      for (let cell = random.below(cells); cell >= lengths[row + output]; output++)
        cell -= lengths[row + output];
      matching.propose(input, output, lengths[row + output]);
    }
    matching.merge(lengths, schedule);
  };
}
