import type { Scheduler } from '../../switch/policy.js';
import type { VoqMatrix } from '../../switch/queues.js';
import type { Schedule } from '../../switch/schedule.js';
import { OptimalClearing } from '../matching/clearing.js';

/**
 * Standard batching, after Neely, Modiano and Cheng: what arrives in one period is cleared optimally
 * in the next. Cells that do not fit are cleared with the batch after.
 */
export class Batching implements Scheduler {
  readonly gathering: number;
  readonly longestTurn: number;
  private readonly batch: OptimalClearing;
  private periodEnd = 0;

  constructor(
    ports: number,
    readonly period: number,
  ) {
    this.gathering = this.longestTurn = period;
    this.batch = new OptimalClearing(ports);
  }

  schedule(slot: number, queues: VoqMatrix, schedule: Schedule): void {
    if (slot >= this.periodEnd) {
      this.periodEnd = slot - (slot % this.period) + this.period;
      this.batch.cells.set(queues.lengths);
      this.batch.plan();
    }
    this.batch.serve(schedule);
  }
}
