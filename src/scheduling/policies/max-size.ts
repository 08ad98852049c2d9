import type { Random } from '../../support/random.js';
import type { Scheduler } from '../../switch/policy.js';
import type { VoqMatrix } from '../../switch/queues.js';
import { OPEN, type Schedule } from '../../switch/schedule.js';
import { BipartiteMatching } from '../matching/bipartite.js';
import { addPort, lowestBit } from '../matching/port-sets.js';

/** A matching with as many cells as any. The matcher sees the ports shuffled, since a fixed order starves some VOQs. */
export class MaxSize implements Scheduler {
  private readonly matching: BipartiteMatching;
  /** The port in each of the matcher's places. */
  private readonly inputAt: Int32Array;
  private readonly outputAt: Int32Array;
  private readonly placeOfInput: Int32Array;

  constructor(
    private readonly ports: number,
    private readonly random: Random,
  ) {
    this.matching = new BipartiteMatching(ports);
    this.inputAt = new Int32Array(ports).map((_, port) => port);
    this.outputAt = this.inputAt.slice();
    this.placeOfInput = new Int32Array(ports);
  }

  readonly schedule = (_slot: number, { total, requests, setWords }: VoqMatrix, schedule: Schedule): void => {
    if (total === 0) return;
    const { ports, matching, inputAt, outputAt, placeOfInput } = this;
    this.shuffle(inputAt);
    this.shuffle(outputAt);
    for (let place = 0; place < ports; place++) placeOfInput[inputAt[place]] = place;
    matching.edges.fill(0);
    for (let place = 0; place < ports; place++) {
      matching.release(place);
      for (let word = 0; word < setWords; word++) {
        for (let bits = requests[outputAt[place] * setWords + word]; bits !== 0; bits &= bits - 1) {
          addPort(matching.edges, placeOfInput[(word << 5) + lowestBit(bits)], place * setWords);
        }
      }
    }
    matching.grow(0);
    for (let place = 0; place < ports; place++) {
      if (matching.inputOf[place] !== OPEN) schedule[outputAt[place]] = inputAt[matching.inputOf[place]];
    }
  };

  private shuffle(order: Int32Array): void {
    for (let last = order.length - 1; last > 0; last--) {
      const place = this.random.below(last + 1);
      const port = order[place];
      order[place] = order[last];
      order[last] = port;
    }
  }
}
