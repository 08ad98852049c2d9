import type { CellList } from '../../switch/cells.js';
import { Circuits } from '../../switch/circuits.js';
import { DarkMeter } from '../../switch/dark-meter.js';
import type { Scheduler, Timetable } from '../../switch/policy.js';
import type { VoqMatrix } from '../../switch/queues.js';
import { OPEN, type Schedule } from '../../switch/schedule.js';

interface SlowSwitch {
  ports: number;
  /** The dark slots of a reconfiguration. */
  delay: number;
  /** A VOQ that seems empty may hold cells that the policy has not heard of, so it must stay open. */
  lagged: boolean;
}

/**
 * Runs a policy on a switch that is slow to change. When it asks for a reconfiguration, every crosspoint is
 * open for `delay` slots, and then the matching that it asked for runs. It is not asked again meanwhile.
 */
export class Reconfiguring implements Scheduler {
  readonly reconfig: DarkMeter;
  readonly bound?: Scheduler['bound'];
  readonly timetable?: Timetable;
  readonly period?: number;
  readonly gathering?: number;

  private readonly circuits: Circuits;
  private readonly asked: Schedule;
  private readonly lagged: boolean;
  /** The slot in which the last matching that was asked for runs. */
  private due = -1;

  constructor(
    private readonly policy: Scheduler,
    { ports, delay, lagged }: SlowSwitch,
  ) {
    this.reconfig = new DarkMeter(delay);
    this.bound = policy.bound;
    this.timetable = policy.timetable;
    this.period = policy.period;
    this.gathering = policy.gathering;
    this.circuits = new Circuits(ports);
    this.asked = new Int32Array(ports);
    this.lagged = lagged;
  }

  schedule(slot: number, queues: VoqMatrix, schedule: Schedule): void {
    if (slot > this.due) this.ask(slot, queues);
    if (slot === this.due) schedule.set(this.asked);
  }

  arrived(slot: number, cells: CellList): void {
    this.policy.arrived?.(slot, cells);
  }

  private ask(slot: number, queues: VoqMatrix): void {
    const { asked } = this;
    this.policy.schedule(slot, queues, asked.fill(OPEN));
    // An empty switch is left as it stands, since the engine may skip its slots.
    if (queues.total === 0 || this.lagged) openEmpty(asked, queues);
    this.due = slot;
    if (!this.circuits.join(asked)) return;
    this.reconfig.plan(slot);
    this.due += this.reconfig.delay;
  }
}

function openEmpty(schedule: Schedule, queues: VoqMatrix): void {
  for (let output = 0; output < schedule.length; output++) {
    if (schedule[output] !== OPEN && queues.length(schedule[output], output) === 0) schedule[output] = OPEN;
  }
}
