import type { Random } from '../../support/random.js';
import type { Scheduler } from '../../switch/policy.js';
import type { VoqMatrix } from '../../switch/queues.js';
import { OPEN, type Schedule } from '../../switch/schedule.js';
import { allPorts, copySet, lowestBit, removePort } from '../matching/port-sets.js';

/**
 * Parallel iterative matching, by Anderson, Owicki, Saxe and Thacker. In each iteration every open output
 * grants a random request from a free input, and every input accepts a random grant.
 */
export class Pim implements Scheduler {
  private readonly everyInput: Int32Array;
  private readonly freeInputs: Int32Array;
  private readonly requesters: Int32Array;
  private readonly grantCounts: Int32Array;
  private readonly accepted: Int32Array;

  constructor(
    private readonly ports: number,
    private readonly iterations: number,
    private readonly random: Random,
  ) {
    this.everyInput = allPorts(ports);
    this.freeInputs = allPorts(ports);
    this.requesters = new Int32Array(ports);
    this.grantCounts = new Int32Array(ports);
    this.accepted = new Int32Array(ports);
  }

  schedule(_slot: number, queues: VoqMatrix, schedule: Schedule): void {
    copySet(this.everyInput, this.freeInputs);
    for (let iteration = 0; iteration < this.iterations && this.grant(queues, schedule); iteration++) {
      this.accept(schedule);
    }
  }

  /** False if no output had a request. */
  private readonly grant = ({ requests, setWords }: VoqMatrix, schedule: Schedule): boolean => {
    const { requesters, random } = this;
    let granted = false;
    for (let output = 0; output < this.ports; output++) {
      if (schedule[output] !== OPEN) continue;
      let count = 0;
      for (let word = 0; word < setWords; word++) {
        let bits = requests[output * setWords + word] & this.freeInputs[word];
        for (; bits !== 0; bits &= bits - 1) requesters[count++] = (word << 5) + lowestBit(bits);
      }
      if (count === 0) continue;
      const input = requesters[random.below(count)];
      // The k-th grant replaces the choice so far with probability 1/k, which makes the choice uniform.
      if (random.below(++this.grantCounts[input]) === 0) this.accepted[input] = output;
      granted = true;
    }
    return granted;
  };

  private readonly accept = (schedule: Schedule): void => {
    for (let input = 0; input < this.ports; input++) {
      if (this.grantCounts[input] === 0) continue;
      this.grantCounts[input] = 0;
      schedule[this.accepted[input]] = input;
      removePort(this.freeInputs, input);
    }
  };
}
