import type { Random } from '../../support/random.js';
import type { Scheduler } from '../../switch/policy.js';
import type { VoqMatrix } from '../../switch/queues.js';
import { OPEN, type Schedule } from '../../switch/schedule.js';
import { allPorts, copySet, lowestBit, removePort } from '../matching/port-sets.js';

/**
 * McKeown's iterative longest queue first. In each iteration every open output grants its longest request
 * from a free input, and every input accepts its longest grant. Ties are drawn by lot.
 */
export class Ilqf implements Scheduler {
  private readonly everyInput: Int32Array;
  private readonly freeInputs: Int32Array;
  private readonly tied: Int32Array;
  /** For each input: the length of its longest grant, how many are that long, and the output that it prefers. */
  private readonly longestGrant: Int32Array;
  private readonly tiedGrants: Int32Array;
  private readonly accepted: Int32Array;

  constructor(
    private readonly ports: number,
    private readonly iterations: number,
    private readonly random: Random,
  ) {
    this.everyInput = allPorts(ports);
    this.freeInputs = allPorts(ports);
    this.tied = new Int32Array(ports);
    this.longestGrant = new Int32Array(ports);
    this.tiedGrants = new Int32Array(ports);
    this.accepted = new Int32Array(ports);
  }

  readonly schedule = (_slot: number, queues: VoqMatrix, schedule: Schedule): void => {
    const { ports, freeInputs, longestGrant, accepted } = this;
    copySet(this.everyInput, freeInputs);
    for (let iteration = 0, joined = true; iteration < this.iterations && joined; iteration++) {
      for (let output = 0; output < ports; output++)
        if (schedule[output] === OPEN) this.grant(queues, output);
      joined = false;
      for (let input = 0; input < ports; input++) {
        if (longestGrant[input] === 0) continue;
        longestGrant[input] = 0;
        schedule[accepted[input]] = input;
        removePort(freeInputs, input);
        joined = true;
      }
    }
  };

  private readonly grant = ({ lengths, requests, setWords }: VoqMatrix, output: number): void => {
    const { ports, freeInputs, tied, longestGrant, tiedGrants, random } = this;
    let longest = 0;
    let ties = 0;
    for (let word = 0; word < setWords; word++) {
      for (let bits = requests[output * setWords + word] & freeInputs[word]; bits !== 0; bits &= bits - 1) {
        const input = (word << 5) + lowestBit(bits);
        const lead = lengths[input * ports + output] - longest;
        // Masks in place of branches, which these comparisons would defeat.
        const longer = -lead >> 31;
        longest += lead & longer;
        ties &= ~longer;
        tied[ties] = input;
        ties += 1 + (lead >> 31);
      }
    }
    if (ties === 0) return;
    const input = tied[random.below(ties)];
    if (longest < longestGrant[input]) return;
    if (longest > longestGrant[input]) tiedGrants[input] = 0;
    longestGrant[input] = longest;
    // The k-th of equal grants replaces the choice so far with probability 1/k, which makes the choice uniform.
    if (++tiedGrants[input] === 1 || random.below(tiedGrants[input]) === 0) this.accepted[input] = output;
  };
}
