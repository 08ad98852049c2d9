import type { VoqMatrix } from '../../switch/queues.js';
import { OPEN, type Schedule } from '../../switch/schedule.js';
import type { TrialFigures, Wait } from './result.js';

/** Takes the figures of one trial. */
export class TrialMeter {
  private slots = 0;
  private requestSlots = 0;
  private maximalSlots = 0;
  private clocks = 0;
  private mostClocks = 0;
  private arrived = 0;
  private served = 0;
  private longestWait: Wait | null = null;
  /** For each VOQ, the slots for which it has now asked in vain. */
  private readonly waits: Int32Array;
  private readonly isBusy: Uint8Array;

  constructor(
    private readonly ports: number,
    /** The slots before throughput is counted. */
    private readonly warmup: number,
  ) {
    this.waits = new Int32Array(ports * ports);
    this.isBusy = new Uint8Array(ports);
  }

  /** `schedule` has requested pairs only, and has not yet been served. A policy in software takes 0 clocks. */
  onDecision({ lengths, total }: VoqMatrix, schedule: Schedule, clocks: number): void {
    const { ports, waits, isBusy } = this;
    this.clocks += clocks;
    this.mostClocks = Math.max(this.mostClocks, clocks);
    if (total === 0) return;
    isBusy.fill(0);
    for (const input of schedule) if (input !== OPEN) isBusy[input] = 1;
    let isMaximal = true;
    let longest = this.longestWait?.slots ?? 0;
    for (let input = 0, voq = 0; input < ports; input++) {
      for (let output = 0; output < ports; output++, voq++) {
        if (lengths[voq] === 0) continue;
        waits[voq] = schedule[output] === input ? 0 : waits[voq] + 1;
        if (schedule[output] === OPEN && !isBusy[input]) isMaximal = false;
        if (waits[voq] > longest) this.longestWait = { slots: ++longest, input, output };
      }
    }
    this.requestSlots++;
    if (isMaximal) this.maximalSlots++;
  }

  onSlot(served: number, arrived: number): void {
    if (this.slots++ < this.warmup) return;
    this.served += served;
    this.arrived += arrived;
  }

  figures(traffic: string): TrialFigures {
    const { slots, longestWait } = this;
    const share = (count: number, of: number): number | null => (of > 0 ? count / of : null);
    const portSlots = (slots - this.warmup) * this.ports;
    return {
      traffic,
      slots,
      offered: share(this.arrived, portSlots),
      throughput: share(this.served, portSlots),
      maximal: share(this.maximalSlots, this.requestSlots),
      longestWait,
      clocks: this.clocks > 0 ? { mean: this.clocks / slots, max: this.mostClocks } : null,
    };
  }
}
