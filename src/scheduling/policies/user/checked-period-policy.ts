import { inspect } from 'node:util';
import { checkWhole } from '../../../support/checks.js';
import type { HeldMatching, Period, PeriodPolicy } from '../../../switch/period-policy.js';
import type { Queues } from '../../../switch/queues.js';
import { MAX_SPAN } from '../settings.js';
import { describeFailure } from './module.js';
import { guardQueues, MAX_STALL, type Referee } from './referee.js';

/** Runs a user's period policy, and refuses any plan that is not a list of held matchings. */
export class CheckedPeriodPolicy implements PeriodPolicy {
  readonly period?: number;
  /** The slots of the last period, if cells waited and its plan has served none. */
  private wasted = 0;

  constructor(
    private readonly policy: PeriodPolicy,
    private readonly referee: Referee,
  ) {
    const key = policy.frame === undefined ? 'period' : 'frame';
    const slots = policy[key];
    if (slots !== undefined) this.period = checkWhole(`${referee.name}: ${key}`, slots, 1, MAX_SPAN);
  }

  *plan(demand: Queues, period: Period): Generator<HeldMatching> {
    const { referee } = this;
    const { start } = period;
    // However long its periods are, it gets a hundred of them.
    if (this.wasted === 0) referee.endStall();
    else referee.countStall(start, Math.min(this.wasted, MAX_STALL / 100));
    this.wasted = demand.total > 0 ? period.slots : 0;
    let unheld = 0;
    for (const held of this.ask(demand, period)) {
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

  private *ask(demand: Queues, period: Period): Generator<HeldMatching> {
    try {
      const plan = this.policy.plan(guardQueues(demand), { ...period });
      if (!plan?.[Symbol.iterator]) throw new TypeError('plan() must return a list of { inputs, slots }');
      yield* plan;
    } catch (error) {
      this.referee.refuse(period.start, describeFailure(error));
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
