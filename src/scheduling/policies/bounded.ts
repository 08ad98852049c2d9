import { CellList } from '../../switch/cells.js';
import type { Scheduler } from '../../switch/policy.js';
import type { VoqMatrix } from '../../switch/queues.js';
import { OPEN, type Schedule } from '../../switch/schedule.js';
import { VirtualSwitch } from '../../switch/virtual-switch.js';
import { addPort, hasPort, removePort, wordsFor } from '../matching/port-sets.js';
import { Stz } from './stz.js';
import { type PhaseLengths, queueBound } from './stz-lengths.js';

/**
 * Keeps any policy under the paper's bound. `stz` runs beside it, on virtual queues with the same arrivals.
 * A real VOQ could outgrow its virtual one only if `stz` served it while the two were equally long, so
 * just those crosspoints are forced. The policy chooses among the other ports.
 */
export class Bounded implements Scheduler {
  readonly bound: Scheduler['bound'];
  readonly period?: number;

  private readonly stz: VirtualSwitch;
  /** For each output, the input that it must be joined to, or `OPEN`. */
  private readonly forced: Schedule;
  private readonly forcedInputs: Int32Array;
  /** Pairs of a VOQ and its length, while the policy sees it as empty. */
  private readonly hidden = new CellList();
  private nextSlot = 0;

  constructor(
    private readonly policy: Scheduler,
    private readonly ports: number,
    phases: PhaseLengths,
  ) {
    this.bound = { phases, queue: queueBound(ports, phases) };
    this.period = policy.period;
    this.stz = new VirtualSwitch(ports, new Stz(ports, phases));
    this.forced = new Int32Array(ports);
    this.forcedInputs = new Int32Array(wordsFor(ports));
  }

  schedule(slot: number, queues: VoqMatrix, schedule: Schedule): void {
    const { forced, forcedInputs } = this;
    // The engine skips slots while the real queues are empty, which the virtual ones need not be.
    while (this.nextSlot < slot && this.stz.queues.total > 0) this.stz.serve(this.nextSlot++);
    this.stz.serve(slot);
    this.nextSlot = slot + 1;
    if (queues.total === 0) return;
    // A policy that plans a whole period from one look must see every port, and is only overruled.
    if (this.findForced(queues) && this.period === undefined) this.hideForcedPorts(queues);
    this.policy.schedule(slot, queues, schedule);
    this.reveal(queues);
    for (let output = 0; output < this.ports; output++) {
      const input = schedule[output];
      if (forced[output] !== OPEN || (input !== OPEN && hasPort(forcedInputs, input))) {
        schedule[output] = forced[output];
      }
    }
  }

  arrived(slot: number, cells: CellList): void {
    this.stz.arrived(slot, cells);
    this.policy.arrived?.(slot, cells);
  }

  private findForced({ lengths }: VoqMatrix): boolean {
    const { ports, forced, forcedInputs, stz } = this;
    let any = false;
    forcedInputs.fill(0);
    for (let output = 0; output < ports; output++) {
      const input = stz.schedule[output];
      const voq = input * ports + output;
      forced[output] = input !== OPEN && lengths[voq] > stz.queues.lengths[voq] ? input : OPEN;
      if (forced[output] === OPEN) continue;
      addPort(forcedInputs, input);
      any = true;
    }
    return any;
  }

  private hideForcedPorts(queues: VoqMatrix): void {
    const { ports, forced } = this;
    for (let output = 0; output < ports; output++) {
      if (forced[output] === OPEN) continue;
      for (let other = 0; other < ports; other++) {
        this.hide(queues, forced[output], other);
        this.hide(queues, other, output);
      }
    }
  }

  private hide(queues: VoqMatrix, input: number, output: number): void {
    const voq = input * this.ports + output;
    const length = queues.lengths[voq];
    if (length === 0) return;
    this.hidden.push(voq);
    this.hidden.push(length);
    removePort(queues.requests, input, output * queues.setWords);
    queues.lengths[voq] = 0;
    queues.total -= length;
  }

  private reveal(queues: VoqMatrix): void {
    const { ports, hidden } = this;
    for (let k = 0; k < hidden.count; k += 2) {
      const voq = hidden.voqs[k];
      addPort(queues.requests, (voq / ports) | 0, (voq % ports) * queues.setWords);
      queues.lengths[voq] = hidden.voqs[k + 1];
      queues.total += hidden.voqs[k + 1];
    }
    hidden.clear();
  }
}
