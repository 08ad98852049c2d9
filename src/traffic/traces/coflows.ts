import { firstAbove } from './generators/sampling.js';

/** Which coflow each flow is part of. A coflow's flows follow one another in the file, and start together. */
export class Coflows {
  /** As the file numbers them. */
  readonly numbers: number[] = [];
  private readonly ends: number[] = [];

  /** `end` is the id after that of its last flow. */
  add(number: number, end: number): void {
    this.numbers.push(number);
    this.ends.push(end);
  }

  /** The place in `numbers` of a flow's coflow. */
  indexOf(flow: number): number {
    return firstAbove(this.ends, flow);
  }
}
