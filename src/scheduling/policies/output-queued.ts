import type { CellList } from '../../switch/cells.js';
import { FifoBank } from '../../switch/fifo-bank.js';
import type { Scheduler } from '../../switch/policy.js';
import type { VoqMatrix } from '../../switch/queues.js';
import type { Schedule } from '../../switch/schedule.js';

/**
 * The bound that no crossbar beats: each output sends its oldest cell, even when several take theirs
 * from one input. Its schedules are not matchings, so no device can run it.
 */
export class OutputQueued implements Scheduler {
  /** For each output, the inputs of its cells in order of arrival. */
  private readonly waiting: FifoBank;

  constructor(private readonly ports: number) {
    this.waiting = new FifoBank(ports);
  }

  schedule(_slot: number, _queues: VoqMatrix, schedule: Schedule): void {
    for (let output = 0; output < this.ports; output++) {
      if (!this.waiting.isEmpty(output)) schedule[output] = this.waiting.shift(output);
    }
  }

  arrived(_slot: number, { voqs, count }: CellList): void {
    for (let k = 0; k < count; k++) this.waiting.push(voqs[k] % this.ports, (voqs[k] / this.ports) | 0);
  }
}
