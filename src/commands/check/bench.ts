import { PolicyFault } from '../../scheduling/policies/fault.js';
import { VerilogScheduler } from '../../scheduling/policies/verilog/scheduler.js';
import { formatNumber } from '../../support/format.js';
import { CellList } from '../../switch/cells.js';
import type { Scheduler } from '../../switch/policy.js';
import { VoqMatrix } from '../../switch/queues.js';
import { OPEN, type Schedule } from '../../switch/schedule.js';
import type { Traffic } from '../../switch/traffic.js';
import { TrialMeter } from './meter.js';
import type { Difference, Fault, Scene, TrialFigures } from './result.js';
import type { Trial } from './trials.js';

/** Slots without a grant after which a scheduler has stopped for good. One that works in periods gets more. */
const STALL_SLOTS = 1000;
const STALL_PERIODS = 3;

export interface BenchSetup {
  trial: Trial;
  ports: number;
  seed: number;
  slots: number;
  scheduler: Scheduler;
  /** Sees the same queues, and serves none of them. */
  reference?: Scheduler;
  /** Hears of a grant to an empty VOQ, and lets it pass. Without this, that is a fault. */
  excuse?(): void;
}

/** Runs one trial. Unlike the slot engine it skips no slot, and looks at each grant before the queues do. */
export class Bench {
  slot = 0;
  difference?: Difference;
  fault?: Fault;
  /** Those of all slots so far. */
  clocks = 0;

  private readonly queues: VoqMatrix;
  private readonly traffic: Traffic;
  private readonly meter: TrialMeter;
  private readonly grant: Schedule;
  private readonly expected: Schedule;
  private readonly cells = new CellList();
  private reference?: Scheduler;
  private stalled = 0;

  constructor(private readonly setup: BenchSetup) {
    const { trial, ports, seed, slots } = setup;
    this.queues = new VoqMatrix(ports);
    this.traffic = trial.traffic({ seed, queues: this.queues });
    this.meter = new TrialMeter(ports, Math.floor(slots / 2));
    this.grant = new Int32Array(ports);
    this.expected = new Int32Array(ports);
    this.reference = setup.reference;
  }

  get finished(): boolean {
    return this.slot >= this.setup.slots || this.fault !== undefined;
  }

  step(): void {
    const { queues, grant, cells, slot } = this;
    const { scheduler } = this.setup;
    const cause = this.decide() ?? this.findUnrequested() ?? this.findStall();
    if (cause) {
      this.fault = { ...this.scene(), cause };
      return;
    }
    const clocks = scheduler instanceof VerilogScheduler ? scheduler.clocks : 0;
    this.clocks += clocks;
    this.meter.onDecision(queues, grant, clocks);
    this.compare();

    queues.serve(grant, cells);
    const served = cells.count;
    cells.clear();
    this.traffic.arrivals(slot, cells);
    queues.add(cells);
    scheduler.arrived?.(slot, cells);
    this.reference?.arrived?.(slot, cells);
    this.meter.onSlot(served, cells.count);
    this.slot++;
  }

  figures(): TrialFigures {
    return this.meter.figures(this.setup.trial.name);
  }

  /** Like the two below, it returns the cause of a fault, if there is one. */
  private decide(): string | undefined {
    const { scheduler } = this.setup;
    const grant = this.grant.fill(OPEN);
    try {
      if (scheduler instanceof VerilogScheduler) scheduler.decide(this.slot, this.queues, grant);
      else scheduler.schedule(this.slot, this.queues, grant);
      return undefined;
    } catch (error) {
      if (error instanceof PolicyFault) return error.reason;
      throw error;
    }
  }

  private findUnrequested(): string | undefined {
    const { excuse } = this.setup;
    const pair = this.openUnrequested(this.grant);
    if (!pair) return undefined;
    if (!excuse) return `it granted output ${pair.output} to input ${pair.input}, which did not request it`;
    excuse();
    return undefined;
  }

  private findStall(): string | undefined {
    const isStuck = this.queues.total > 0 && this.grant.every((input) => input === OPEN);
    this.stalled = isStuck ? this.stalled + 1 : 0;
    if (this.stalled < STALL_SLOTS + STALL_PERIODS * (this.setup.scheduler.period ?? 0)) return undefined;
    const since = formatNumber(this.slot + 1 - this.stalled);
    return `it has stopped: since slot ${since} it has had requests and granted none`;
  }

  /** After a difference the two are in different states, so there is no more to learn. */
  private compare(): void {
    const { reference, grant, expected } = this;
    if (!reference) return;
    reference.schedule(this.slot, this.queues, expected.fill(OPEN));
    this.openUnrequested(expected);
    if (grant.every((input, output) => input === expected[output])) return;
    this.difference = { ...this.scene(), grant: byInput(grant), expected: byInput(expected) };
    this.reference = undefined;
  }

  /** Returns the first pair that it opened. */
  private openUnrequested(schedule: Schedule): { input: number; output: number } | undefined {
    let first: { input: number; output: number } | undefined;
    for (let output = 0; output < schedule.length; output++) {
      const input = schedule[output];
      if (input === OPEN || this.queues.length(input, output) > 0) continue;
      first ??= { input, output };
      schedule[output] = OPEN;
    }
    return first;
  }

  private scene(): Scene {
    const ports = [...this.grant.keys()];
    const requests = ports.map((input) => ports.filter((output) => this.queues.length(input, output) > 0));
    return { traffic: this.setup.trial.name, slot: this.slot, requests };
  }
}

function byInput(schedule: Schedule): (number | null)[] {
  return Array.from(schedule, (_, input) => (schedule.includes(input) ? schedule.indexOf(input) : null));
}
