import { OPEN } from '../../switch/schedule.js';

/**
 * A perfect matching that never gets lighter: it takes over the heavier parts of each one that is proposed.
 * Its comparisons are toss-ups, so masks make the choices and not branches.
 */
export class MergedMatching {
  private readonly inputOf: Int32Array;
  private readonly outputOf: Int32Array;
  /** For each output, the proposal that it keeps, and that VOQ's length. */
  private readonly proposed: Int32Array;
  private readonly proposedLength: Int32Array;
  private readonly taken: Int32Array;
  private readonly leftovers: Int32Array;
  /** For each output: what it gains by the proposal, the output that loses that input, and the first of its cycle. */
  private readonly gains: Int32Array;
  private readonly losers: Int32Array;
  private readonly cycles: Int32Array;
  private shift = 0;

  constructor(ports: number) {
    this.inputOf = new Int32Array(ports).map((_, port) => port);
    this.outputOf = this.inputOf.slice();
    this.proposed = new Int32Array(ports).fill(OPEN);
    this.proposedLength = new Int32Array(ports);
    // One more, for `OPEN`.
    this.taken = new Int32Array(ports + 1);
    this.leftovers = new Int32Array(ports + 1);
    this.gains = new Int32Array(ports);
    this.losers = new Int32Array(ports);
    this.cycles = new Int32Array(ports);
  }

  /** An input may propose once before each merge. An output keeps the longest VOQ. */
  readonly propose = (input: number, output: number, length: number): void => {
    const { proposed, proposedLength } = this;
    const longer = (proposedLength[output] - length) >> 31;
    proposed[output] ^= (proposed[output] ^ input) & longer;
    proposedLength[output] ^= (proposedLength[output] ^ length) & longer;
  };

  /** The old matching and the proposed one form cycles, and in each the heavier side stays. */
  readonly merge = (lengths: Int32Array, schedule: Int32Array): void => {
    const { inputOf, outputOf, proposed, gains, losers, cycles } = this;
    const ports = inputOf.length;
    this.pairLeftovers();
    for (let output = 0; output < ports; output++) {
      const input = proposed[output];
      gains[output] =
        lengths[Math.imul(input, ports) + output] - lengths[Math.imul(inputOf[output], ports) + output];
      losers[output] = outputOf[input];
      cycles[output] = OPEN;
    }
    for (let first = 0; first < ports; first++) {
      if (cycles[first] !== OPEN) continue;
      cycles[first] = first;
      let gain = gains[first];
      for (let output = losers[first]; output !== first; output = losers[output]) {
        cycles[output] = first;
        gain += gains[output];
      }
      gains[first] = gain;
    }
    for (let output = 0; output < ports; output++) {
      const heavier = -gains[cycles[output]] >> 31;
      const input = inputOf[output] ^ ((inputOf[output] ^ proposed[output]) & heavier);
      schedule[output] = inputOf[output] = input;
      outputOf[input] = output;
      proposed[output] = OPEN;
    }
  };

  /** They pair in order. With no proposal at all the order turns, or the last cells of a trace could wait forever. */
  private readonly pairLeftovers = (): void => {
    const { proposed, proposedLength, taken, leftovers } = this;
    const ports = proposed.length;
    for (let output = 0; output < ports; output++) taken[proposed[output] + 1] = 1;
    let count = 0;
    for (let input = 0; input < ports; input++) {
      leftovers[count] = input;
      count += 1 - taken[input + 1];
      taken[input + 1] = 0;
    }
    if (count === ports) {
      this.shift = (this.shift + 1) % ports;
      for (let k = 0; k < ports; k++) leftovers[k] = (k + this.shift) % ports;
    }
    for (let output = 0, next = 0; output < ports; output++) {
      const open = proposed[output] >> 31;
      proposed[output] &= leftovers[next] | ~open;
      proposedLength[output] = 0;
      next -= open;
    }
  };
}
