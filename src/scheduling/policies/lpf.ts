import type { Scheduler } from '../../switch/policy.js';
import type { VoqMatrix } from '../../switch/queues.js';
import type { Schedule } from '../../switch/schedule.js';
import { lowestBit } from '../matching/port-sets.js';
import { type Weight, WeightedMatching } from '../matching/weighted.js';

/**
 * Longest port first, by Mekkittikul and McKeown: the heaviest matching, where a VOQ with cells weighs all
 * the cells at its input plus all those for its output. That matching is also as large as any.
 */
export class Lpf implements Scheduler {
  private readonly rows: Float64Array;
  private readonly columns: Float64Array;
  private readonly matching: WeightedMatching;

  constructor(private readonly ports: number) {
    this.rows = new Float64Array(ports);
    this.columns = new Float64Array(ports);
    this.matching = new WeightedMatching(ports);
  }

  schedule(slot: number, queues: VoqMatrix, schedule: Schedule): void {
    this.sumPorts(queues);
    schedule.set(this.matching.solve(queues.requests, this.weight, (slot % this.ports) | 0));
  }

  private readonly weight: Weight = (input, output) => this.rows[input] + this.columns[output];

  private readonly sumPorts = ({ lengths, requests, setWords }: VoqMatrix): void => {
    const { ports, rows, columns } = this;
    rows.fill(0);
    columns.fill(0);
    for (let output = 0; output < ports; output++) {
      for (let word = 0; word < setWords; word++) {
        for (let bits = requests[output * setWords + word]; bits !== 0; bits &= bits - 1) {
          const input = (word << 5) + lowestBit(bits);
          rows[input] += lengths[input * ports + output];
          columns[output] += lengths[input * ports + output];
        }
      }
    }
  };
}
