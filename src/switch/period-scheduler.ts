import { PeriodLayout, type PeriodSetup } from './period-layout.js';
import type { AnyPeriodPolicy } from './period-policy.js';
import type { Scheduler } from './policy.js';
import type { VoqMatrix } from './queues.js';
import type { Schedule } from './schedule.js';
import { openSpan, type Span, writeStep } from './span.js';

/**
 * Runs a period policy on the host's own queues. It goes by the slot's number, so it need not be asked in every slot.
 * Through a reconfiguration's dark slots it asks for the matching to come; keeping them dark is the caller's part.
 */
export class PeriodScheduler implements Scheduler {
  readonly period: number;
  readonly gathering: number;
  private readonly layout: PeriodLayout;
  private spans?: Iterator<Span, void>;
  private span: Span;
  private spanEnd = 0;
  private periodEnd = 0;

  constructor(policy: AnyPeriodPolicy, setup: PeriodSetup) {
    this.layout = new PeriodLayout(policy, setup);
    this.period = this.gathering = this.layout.period;
    this.span = openSpan(setup.ports, 0);
  }

  schedule(slot: number, queues: VoqMatrix, schedule: Schedule): void {
    if (slot >= this.periodEnd) {
      this.spanEnd = slot - (slot % this.period);
      this.periodEnd = this.spanEnd + this.period;
      this.spans = this.layout.lay(queues.lengths, this.spanEnd);
    }
    while (slot >= this.spanEnd) {
      this.span = this.spans?.next().value as Span;
      this.spanEnd += this.span.slots;
    }
    writeStep(this.span, slot - this.spanEnd + this.span.slots, schedule);
  }
}
