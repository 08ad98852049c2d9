/** Each round fills at least one more port, and after this many what is left no longer shows in a table. */
const ROUNDS = 8;
const FULL = 1e-9;

/**
 * Deals a crossbar's slots out to its VOQs. No input and no output gives away more than all of its own, and a share
 * that has been dealt never shrinks. Arrays are indexed by `input * ports + output`.
 */
export class Shares {
  private readonly shares: Float64Array;
  /** What each input, and each output, still has to give. */
  private readonly inputRoom: Float64Array;
  private readonly outputRoom: Float64Array;

  constructor(private readonly ports: number) {
    this.shares = new Float64Array(ports * ports);
    this.inputRoom = new Float64Array(ports).fill(1);
    this.outputRoom = new Float64Array(ports).fill(1);
  }

  /** Gives each VOQ what it wants. At a port that has too little, each gets the same part of that. */
  grant(wants: Float64Array): void {
    const unmet = wants.slice();
    for (let round = 0; round < ROUNDS; round++) {
      for (const [voq, share] of this.deal(unmet, 1).entries()) unmet[voq] -= share;
    }
  }

  /** Gives away all that the ports have left, in proportion to `weights`. */
  spread(weights: Float64Array): void {
    for (let round = 0; round < ROUNDS; round++) this.deal(weights, Infinity);
  }

  /** The shares, padded so that those of every port add up to 1. */
  complete(): Float64Array {
    const { ports, inputRoom, outputRoom } = this;
    const room = Math.max(
      FULL,
      inputRoom.reduce((sum, left) => sum + left, 0),
    );
    return this.shares.map(
      (share, voq) => share + (inputRoom[Math.floor(voq / ports)] * outputRoom[voq % ports]) / room,
    );
  }

  /** Gives each VOQ up to `most` times its weight, as far as the tighter of its two ports allows. */
  private deal(weights: Float64Array, most: number): Float64Array {
    const { ports, shares, inputRoom, outputRoom } = this;
    const dealt = new Float64Array(weights.length);
    const [inputAsk, outputAsk] = [new Float64Array(ports), new Float64Array(ports)];
    const forEachAsking = (visit: (voq: number, input: number, output: number) => void): void => {
      for (let input = 0, voq = 0; input < ports; input++) {
        for (let output = 0; output < ports; output++, voq++) {
          if (weights[voq] > 0 && inputRoom[input] > FULL && outputRoom[output] > FULL)
            visit(voq, input, output);
        }
      }
    };
    forEachAsking((voq, input, output) => {
      inputAsk[input] += weights[voq];
      outputAsk[output] += weights[voq];
    });
    forEachAsking((voq, input, output) => {
      const times = Math.min(
        most,
        inputRoom[input] / inputAsk[input],
        outputRoom[output] / outputAsk[output],
      );
      dealt[voq] = times * weights[voq];
    });
    for (const [voq, share] of dealt.entries()) {
      shares[voq] += share;
      inputRoom[Math.floor(voq / ports)] -= share;
      outputRoom[voq % ports] -= share;
    }
    return dealt;
  }
}
