import type { Scheduler } from '../../switch/policy.js';
import type { VoqMatrix } from '../../switch/queues.js';
import type { Schedule } from '../../switch/schedule.js';
import { HeaviestMatching } from '../matching/heaviest.js';
import { type Weight, WeightedMatching } from '../matching/weighted.js';

/** MaxWeight, also called longest queue first: the matching whose queues are the longest in sum. Exact. */
export class MaxWeight implements Scheduler {
  private heaviest?: HeaviestMatching;

  schedule(slot: number, queues: VoqMatrix, schedule: Schedule): void {
    // An empty switch must leave no mark on how later ties fall, since the engine may skip it.
    if (queues.total === 0) return;
    this.heaviest ??= new HeaviestMatching(queues);
    schedule.set(this.heaviest.solve((slot % queues.ports) | 0));
  }
}

/** MaxWeight with each queue weighed by its length to the power `alpha`. Below 1 that favours larger matchings. */
export class MaxWeightAlpha implements Scheduler {
  private readonly matching: WeightedMatching;
  /** Of the short queues, since a power is slow to take. */
  private readonly powers: Float64Array;
  private weight?: Weight;

  constructor(
    private readonly ports: number,
    private readonly alpha: number,
  ) {
    this.matching = new WeightedMatching(ports);
    this.powers = new Float64Array(1024).map((_, length) => length ** alpha);
  }

  schedule(slot: number, queues: VoqMatrix, schedule: Schedule): void {
    const { powers, alpha } = this;
    this.weight ??= (input, output) => {
      const length = queues.length(input, output);
      return length < powers.length ? powers[length] : length ** alpha;
    };
    schedule.set(this.matching.solve(queues.requests, this.weight, (slot % this.ports) | 0));
  }
}
