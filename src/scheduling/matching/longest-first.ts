import type { VoqMatrix } from '../../switch/queues.js';
import { OPEN, type Schedule } from '../../switch/schedule.js';
import { allPorts, copySet, hasPort, lowestBit, removePort } from './port-sets.js';

/**
 * Completes a schedule greedily: it joins the longest queue between two idle ports, again and again.
 * Each idle output bids with its longest queue, and bids anew only if it would win with an input that has gone.
 */
export class LongestQueueFirst {
  private readonly everyInput: Int32Array;
  private readonly idleInputs: Int32Array;
  private readonly bidders: Int32Array;
  private readonly bidInput: Int32Array;
  private readonly bidLength: Int32Array;

  constructor(private readonly ports: number) {
    this.everyInput = allPorts(ports);
    this.idleInputs = allPorts(ports);
    this.bidders = new Int32Array(ports);
    this.bidInput = new Int32Array(ports);
    this.bidLength = new Int32Array(ports);
  }

  /** Ties go to the ports at or after `favoured`; turn it from slot to slot to be fair. */
  readonly complete = (
    queues: VoqMatrix,
    schedule: Schedule,
    favoured: number,
    onJoin: (voq: number) => void,
  ): void => {
    const { ports, idleInputs, bidders, bidInput, bidLength } = this;
    copySet(this.everyInput, idleInputs);
    for (let output = 0; output < ports; output++) {
      if (schedule[output] !== OPEN) removePort(idleInputs, schedule[output]);
    }
    let count = 0;
    for (let k = 0, output = favoured; k < ports; k++, output = output + 1 === ports ? 0 : output + 1) {
      if (schedule[output] === OPEN && this.bid(queues, output, favoured)) bidders[count++] = output;
    }
    while (count > 0) {
      let best = 0;
      for (let k = 1; k < count; k++) if (bidLength[bidders[k]] > bidLength[bidders[best]]) best = k;
      const output = bidders[best];
      const input = bidInput[output];
      if (hasPort(idleInputs, input)) {
        removePort(idleInputs, input);
        schedule[output] = input;
        onJoin(input * ports + output);
      } else if (this.bid(queues, output, favoured)) {
        continue;
      }
      bidders[best] = bidders[--count];
    }
  };

  /** False if no idle input holds a cell for the output. */
  private readonly bid = (
    { lengths, requests, setWords }: VoqMatrix,
    output: number,
    favoured: number,
  ): boolean => {
    let longest = 0;
    let chosen = OPEN;
    for (let word = 0; word < setWords; word++) {
      let bits = requests[output * setWords + word] & this.idleInputs[word];
      for (; bits !== 0; bits &= bits - 1) {
        const input = (word << 5) + lowestBit(bits);
        const length = lengths[input * this.ports + output];
        if (length > longest || (length === longest && chosen < favoured && input >= favoured)) {
          longest = length;
          chosen = input;
        }
      }
    }
    this.bidInput[output] = chosen;
    this.bidLength[output] = longest;
    return longest > 0;
  };
}
