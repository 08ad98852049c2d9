import { OPEN } from '../../switch/schedule.js';
import { addPort, allPorts, copySet, lowestBit, nextPort, removePort, wordsFor } from './port-sets.js';

/** A matching of outputs to inputs that grows along augmenting paths, searched 32 inputs at a time. */
export class BipartiteMatching {
  readonly inputOf: Int32Array;
  readonly outputOf: Int32Array;
  readonly words: number;
  /** For each output, the set of inputs that it may be joined to. */
  readonly edges: Int32Array;
  /** After `grow`: the inputs that no open output can reach. The others are too few for those that want them. */
  readonly uncontested: Int32Array;

  private readonly everyInput: Int32Array;
  private readonly freeInputs: Int32Array;
  private readonly unseen: Int32Array;
  private readonly frontier: Int32Array;
  private readonly reachedFrom: Int32Array;

  constructor(private readonly ports: number) {
    this.inputOf = new Int32Array(ports).fill(OPEN);
    this.outputOf = new Int32Array(ports).fill(OPEN);
    this.words = wordsFor(ports);
    this.edges = new Int32Array(ports * this.words);
    this.uncontested = allPorts(ports);
    this.everyInput = allPorts(ports);
    this.freeInputs = allPorts(ports);
    this.unseen = allPorts(ports);
    this.frontier = new Int32Array(ports);
    this.reachedFrom = new Int32Array(ports);
  }

  release(output: number): void {
    const input = this.inputOf[output];
    if (input === OPEN) return;
    this.outputOf[input] = OPEN;
    this.inputOf[output] = OPEN;
    addPort(this.freeInputs, input);
  }

  /** Makes the matching as large as it can be, trying ports from `first` on. True if it is then perfect. */
  readonly grow = (first: number): boolean => {
    const { ports, inputOf } = this;
    copySet(this.everyInput, this.uncontested);
    let perfect = true;
    for (let k = 0, output = first; k < ports; k++, output = output + 1 === ports ? 0 : output + 1) {
      if (inputOf[output] === OPEN && !this.augment(output, first)) perfect = false;
    }
    return perfect;
  };

  /** A search that fails has met only dead ends, so later searches leave its inputs out. */
  private readonly augment = (root: number, first: number): boolean => {
    const { edges, words, unseen, frontier, reachedFrom, outputOf } = this;
    copySet(this.uncontested, unseen);
    frontier[0] = root;
    for (let next = 0, end = 1; next < end; next++) {
      const output = frontier[next];
      const free = nextPort(edges, output * words, this.freeInputs, first);
      if (free >= 0) {
        reachedFrom[free] = output;
        this.flipPath(free);
        return true;
      }
      for (let word = 0; word < words; word++) {
        let found = edges[output * words + word] & unseen[word];
        unseen[word] ^= found;
        for (; found !== 0; found &= found - 1) {
          const input = (word << 5) + lowestBit(found);
          reachedFrom[input] = output;
          frontier[end++] = outputOf[input];
        }
      }
    }
    copySet(unseen, this.uncontested);
    return false;
  };

  private flipPath(freeInput: number): void {
    removePort(this.freeInputs, freeInput);
    for (let input = freeInput; input !== OPEN; ) {
      const output = this.reachedFrom[input];
      const displaced = this.inputOf[output];
      this.inputOf[output] = input;
      this.outputOf[input] = output;
      input = displaced;
    }
  }
}
