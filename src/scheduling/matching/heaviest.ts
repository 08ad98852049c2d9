import type { VoqMatrix } from '../../switch/queues.js';
import { OPEN } from '../../switch/schedule.js';
import { BipartiteMatching } from './bipartite.js';
import { addPort, allPorts, hasPort, lowestBit } from './port-sets.js';

/**
 * The perfect matching whose queues are the longest in sum: the Hungarian method, run as an auction.
 *
 * Each input has a price, and each output wants the inputs whose queue most exceeds their price. A perfect
 * matching in which every output gets one that it wants is the heaviest. While there is none, the
 * contested inputs go up by one. Queues change little from slot to slot, so the last slot's prices are
 * nearly right, and a few rounds do. Empty queues are never visited: they are wanted only at price zero.
 */
export class HeaviestMatching {
  private readonly matching: BipartiteMatching;
  /** The least is always zero. */
  private readonly prices: Int32Array;
  private readonly unpriced: Int32Array;

  constructor(private readonly queues: VoqMatrix) {
    this.matching = new BipartiteMatching(queues.ports);
    this.prices = new Int32Array(queues.ports);
    this.unpriced = allPorts(queues.ports);
  }

  /** For each output, its input. Ties go to the ports at or after `favoured`; turn it to be fair. */
  readonly solve = (favoured: number): Int32Array => {
    const { matching } = this;
    const { inputOf, edges, words } = matching;
    for (let output = 0; output < inputOf.length; output++) {
      this.findWanted(output);
      if (inputOf[output] !== OPEN && !hasPort(edges, inputOf[output], output * words))
        matching.release(output);
    }
    while (!matching.grow(favoured)) {
      this.raisePrices();
      this.reviseWants();
    }
    return inputOf;
  };

  private readonly findWanted = (output: number): void => {
    const { prices, unpriced } = this;
    const { edges, words } = this.matching;
    const { ports, lengths, requests } = this.queues;
    const start = output * words;
    let best = 0;
    for (let word = 0; word < words; word++) {
      const bestBefore = best;
      let wanted = best === 0 ? unpriced[word] : 0;
      for (let bits = requests[start + word]; bits !== 0; bits &= bits - 1) {
        const input = (word << 5) + lowestBit(bits);
        const gain = lengths[input * ports + output] - prices[input] - best;
        // Masks in place of branches, which these comparisons would defeat.
        const better = -gain >> 31;
        const worse = gain >> 31;
        wanted = (wanted & ~better) | (bits & -bits & ~worse);
        best += gain & better;
      }
      if (best > bestBefore) for (let earlier = 0; earlier < word; earlier++) edges[start + earlier] = 0;
      edges[start + word] = wanted;
    }
  };

  private readonly raisePrices = (): void => {
    const { prices, unpriced } = this;
    const { uncontested, words } = this.matching;
    let stillUnpriced = 0;
    for (let word = 0; word < words; word++) {
      unpriced[word] &= uncontested[word];
      stillUnpriced |= unpriced[word];
    }
    for (let input = 0; input < prices.length; input++)
      prices[input] += (~uncontested[input >> 5] >> input) & 1;
    if (stillUnpriced !== 0) return;
    // Only differences matter, so all prices may fall together.
    for (let input = 0; input < prices.length; input++) if (--prices[input] === 0) addPort(unpriced, input);
  };

  /** An output that holds an uncontested input stops wanting the dearer ones. The others look afresh. */
  private readonly reviseWants = (): void => {
    const { inputOf, edges, uncontested, words } = this.matching;
    for (let output = 0; output < inputOf.length; output++) {
      if (inputOf[output] !== OPEN && hasPort(uncontested, inputOf[output])) {
        for (let word = 0; word < words; word++) edges[output * words + word] &= uncontested[word];
      } else {
        this.findWanted(output);
      }
    }
  };
}
