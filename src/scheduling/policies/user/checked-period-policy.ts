import { inspect } from 'node:util';
import { checkWhole } from '../../../support/checks.js';
import type { HeldMatching, Period, PeriodPolicy } from '../../../switch/period-policy.js';
import type { Queues } from '../../../switch/queues.js';
import { MAX_SPAN } from '../settings.js';
import { describeFailure } from './module.js';
import { guardQueues, MAX_STALL, type Referee } from './referee.js';

/** Runs a user's frame policy, and refuses any plan that is not a list of held matchings. */
export class CheckedPeriodPolicy implements PeriodPolicy {
  readonly frame?: number;
  /** The slots of the last frame, if cells waited and its plan has served none. */
  private wasted = 0;

  constructor(
    private readonly policy: PeriodPolicy,
    private readonly referee: Referee,
  ) {
    if (policy.frame !== undefined)
      this.frame = checkWhole(`${referee.name}: frame`, policy.frame, 1, MAX_SPAN);
  }

  *plan(demand: Queues, frame: Period): Generator<HeldMatching> {
    const { referee } = this;
    const { start } = frame;
    // However long its frames are, it gets a hundred of them.
    if (this.wasted === 0) referee.endStall();
    else referee.countStall(start, Math.min(this.wasted, MAX_STALL / 100));
    this.wasted = demand.total > 0 ? frame.slots : 0;
    let unheld = 0;
    for (const held of this.ask(demand, frame)) {
      referee.warnOfUnread();
      this.checkShape(start, held, demand.ports);
      const { slots, rotates = false } = held;
      const inputs = new Int32Array(demand.ports);
      const serves = referee.accept(start, held.inputs, demand, inputs);
      if (slots === 0) {
        if (++unheld > MAX_STALL) referee.refuse(start, 'plan() keeps giving matchings of 0 slots');
        continue;
      }
      if (serves || rotates) this.wasted = 0;
      yield { inputs, slots, rotates };
    }
  }

  private *ask(demand: Queues, frame: Period): Generator<HeldMatching> {
    try {
      const plan = this.policy.plan(guardQueues(demand), { ...frame });
      if (!plan?.[Symbol.iterator]) throw new TypeError('plan() must return a list of { inputs, slots }');
      yield* plan;
    } catch (error) {
      this.referee.refuse(frame.start, describeFailure(error));
    }
  }

  private checkShape(slot: number, held: HeldMatching, ports: number): void {
    if (held?.inputs?.length !== ports) {
      this.referee.refuse(
        slot,
        `each part of a plan needs inputs: an array of ${ports}, one for each output`,
      );
    }
    if (!Number.isInteger(held.slots) || held.slots < 0) {
      this.referee.refuse(
        slot,
        `each part of a plan needs slots: a whole number, not ${inspect(held.slots)}`,
      );
    }
  }
}
