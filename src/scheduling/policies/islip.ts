import type { Scheduler } from '../../switch/policy.js';
import type { VoqMatrix } from '../../switch/queues.js';
import type { Schedule } from '../../switch/schedule.js';
import {
  addPort,
  allPorts,
  copySet,
  lowestBit,
  NO_PORT,
  nextBit,
  nextPort,
  removePort,
} from '../matching/port-sets.js';

/**
 * McKeown's iSLIP. In each iteration every open output grants the first request at or after its pointer,
 * and every input accepts the first grant at or after its own. Pointers move on the first iteration only.
 *
 * Requests and grants are bit sets, so an arbiter is a few instructions, as it is in hardware.
 */
export class Islip implements Scheduler {
  readonly schedule: Scheduler['schedule'];

  private readonly grantPointers: Int32Array;
  private readonly acceptPointers: Int32Array;
  /** For each input, the set of outputs that grant it. */
  private readonly grants: Int32Array;
  private readonly everyPort: Int32Array;
  private readonly freeInputs: Int32Array;
  /** The open outputs that may still have a request. */
  private readonly openOutputs: Int32Array;
  private readonly granted: Int32Array;

  constructor(
    private readonly ports: number,
    private readonly iterations: number,
  ) {
    this.schedule = ports <= 32 ? this.inOneWord : this.inManyWords;
    this.grantPointers = new Int32Array(ports);
    this.acceptPointers = new Int32Array(ports);
    this.everyPort = allPorts(ports);
    this.freeInputs = allPorts(ports);
    this.openOutputs = allPorts(ports);
    this.granted = new Int32Array(this.everyPort.length);
    this.grants = new Int32Array(ports * this.everyPort.length);
  }

  /** Up to 32 ports a set fits in a register. */
  private readonly inOneWord = (_slot: number, { requests }: VoqMatrix, schedule: Schedule): void => {
    const { grants, grantPointers, acceptPointers } = this;
    let freeInputs = this.everyPort[0];
    let openOutputs = freeInputs;
    for (let iteration = 0; iteration < this.iterations && openOutputs !== 0; iteration++) {
      let granted = 0;
      let granting = 0;
      for (let bits = openOutputs; bits !== 0; bits &= bits - 1) {
        const output = lowestBit(bits);
        const asking = requests[output] & freeInputs;
        const input = nextBit(asking, grantPointers[output]);
        // 1 if any input asks, and otherwise 0, which makes the rest do nothing.
        const grant = (asking >>> input) & 1;
        granted |= grant << input;
        granting |= grant << output;
        grants[input & -grant] |= grant << output;
      }
      for (let bits = granted; bits !== 0; bits &= bits - 1) {
        const input = lowestBit(bits);
        const output = nextBit(grants[input], acceptPointers[input]);
        grants[input] = 0;
        schedule[output] = input;
        granting ^= 1 << output;
        if (iteration === 0) this.movePointers(input, output);
      }
      freeInputs &= ~granted;
      openOutputs = granting;
    }
  };

  private readonly inManyWords = (_slot: number, { requests }: VoqMatrix, schedule: Schedule): void => {
    const { freeInputs, openOutputs, granted, grants, grantPointers, acceptPointers } = this;
    const words = granted.length;
    copySet(this.everyPort, freeInputs);
    copySet(this.everyPort, openOutputs);
    for (let iteration = 0, anyGrant = true; iteration < this.iterations && anyGrant; iteration++) {
      anyGrant = false;
      for (let word = 0; word < words; word++) {
        for (let bits = openOutputs[word]; bits !== 0; bits &= bits - 1) {
          const output = (word << 5) + lowestBit(bits);
          const input = nextPort(requests, output * words, freeInputs, grantPointers[output]);
          if (input === NO_PORT) {
            removePort(openOutputs, output);
            continue;
          }
          addPort(granted, input);
          addPort(grants, output, input * words);
          anyGrant = true;
        }
      }
      for (let word = 0; word < words; word++) {
        for (let bits = granted[word]; bits !== 0; bits &= bits - 1) {
          const input = (word << 5) + lowestBit(bits);
          const output = nextPort(grants, input * words, openOutputs, acceptPointers[input]);
          for (let k = 0; k < words; k++) grants[input * words + k] = 0;
          schedule[output] = input;
          removePort(openOutputs, output);
          if (iteration === 0) this.movePointers(input, output);
        }
        freeInputs[word] &= ~granted[word];
        granted[word] = 0;
      }
    }
  };

  private movePointers(input: number, output: number): void {
    this.grantPointers[output] = input + 1 === this.ports ? 0 : input + 1;
    this.acceptPointers[input] = output + 1 === this.ports ? 0 : output + 1;
  }
}
