import type { Random } from '../support/random.js';
import type { CellList } from '../switch/cells.js';
import type { Traffic } from '../switch/traffic.js';

const SILENT = -1;

/**
 * On-off traffic. An input sends a burst of cells, one a slot, to one random output, and then pauses.
 * Both lengths are geometric. A pause may be empty, so that any load up to 1 is possible.
 */
export class BurstyTraffic implements Traffic {
  /** For each input, the output of the burst that it is sending. */
  private readonly outputs: Int32Array;
  private readonly startChance: number;
  private readonly endChance: number;

  constructor(
    private readonly ports: number,
    load: number,
    private readonly random: Random,
    meanBurst: number,
  ) {
    const meanPause = (meanBurst * (1 - load)) / load;
    this.startChance = 1 / (1 + meanPause);
    this.endChance = 1 / meanBurst;
    // Starting in the steady state makes the load right from the first slot.
    const midBurst = load * (1 - this.endChance);
    this.outputs = new Int32Array(ports).map(() =>
      random.fraction() < midBurst ? random.below(ports) : SILENT,
    );
  }

  arrivals(_slot: number, cells: CellList): void {
    const { ports, outputs, random } = this;
    for (let input = 0; input < ports; input++) {
      if (outputs[input] === SILENT) {
        if (random.fraction() >= this.startChance) continue;
        outputs[input] = random.below(ports);
      }
      cells.push(input * ports + outputs[input]);
      if (random.fraction() < this.endChance) outputs[input] = SILENT;
    }
  }
}
