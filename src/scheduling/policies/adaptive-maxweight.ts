import type { Scheduler } from '../../switch/policy.js';
import type { VoqMatrix } from '../../switch/queues.js';
import { OPEN, type Schedule } from '../../switch/schedule.js';
import { HeaviestMatching } from '../matching/heaviest.js';

/**
 * Wang and Javidi's adaptive MaxWeight. It keeps its matching until the heaviest one, of weight W, leads by more
 * than (1 - gamma) W^(1 - eta). Longer queues so get longer holds, and the dark slots' share falls as far as it must.
 */
export class AdaptiveMaxWeight implements Scheduler {
  readonly longestTurn = Infinity;
  private readonly present: Schedule;
  private heaviest?: HeaviestMatching;

  constructor(
    private readonly ports: number,
    private readonly gamma = 0.1,
    private readonly eta = 0.01,
  ) {
    this.present = new Int32Array(ports).fill(OPEN);
  }

  schedule(slot: number, queues: VoqMatrix, schedule: Schedule): void {
    if (queues.total === 0) return;
    const { present, gamma, eta } = this;
    this.heaviest ??= new HeaviestMatching(queues);
    const best = this.heaviest.solve((slot % this.ports) | 0);
    const weight = weigh(best, queues);
    if (weight - weigh(present, queues) > (1 - gamma) * weight ** (1 - eta)) present.set(best);
    schedule.set(present);
  }
}

function weigh(matching: Schedule, queues: VoqMatrix): number {
  let weight = 0;
  for (let output = 0; output < matching.length; output++) {
    if (matching[output] !== OPEN) weight += queues.length(matching[output], output);
  }
  return weight;
}
