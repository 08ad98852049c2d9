import type { Scheduler } from '../../switch/policy.js';
import type { VoqMatrix } from '../../switch/queues.js';
import type { Schedule } from '../../switch/schedule.js';
import { allPorts, copySet, NO_PORT, nextPort, removePort } from '../matching/port-sets.js';

/**
 * Tamir and Chi's wavefront arbiter. It sweeps the diagonals from a corner that moves over all n² crosspoints,
 * and grants where row and column are free. A grant depends only on those nearer the corner in its row and
 * column, so going output by output gives the same matching.
 */
export class Wavefront implements Scheduler {
  private readonly everyInput: Int32Array;
  private readonly freeInputs: Int32Array;
  /** As a VOQ. It rests while the switch is empty. */
  private corner = 0;

  constructor(private readonly ports: number) {
    this.everyInput = allPorts(ports);
    this.freeInputs = allPorts(ports);
  }

  readonly schedule = (_slot: number, { total, requests, setWords }: VoqMatrix, schedule: Schedule): void => {
    if (total === 0) return;
    const { ports, freeInputs, corner } = this;
    const firstInput = (corner / ports) | 0;
    copySet(this.everyInput, freeInputs);
    for (let k = 0, output = corner % ports; k < ports; k++, output = output + 1 === ports ? 0 : output + 1) {
      const input = nextPort(requests, output * setWords, freeInputs, firstInput);
      if (input === NO_PORT) continue;
      schedule[output] = input;
      removePort(freeInputs, input);
    }
    this.corner = (corner + 1) % (ports * ports);
  };
}
