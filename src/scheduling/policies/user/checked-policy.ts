import { inspect } from 'node:util';
import { checkWhole } from '../../../support/checks.js';
import type { CellList } from '../../../switch/cells.js';
import type { AnyPeriodPolicy, HeldMatching, Period, Table } from '../../../switch/period-policy.js';
import type { Scheduler } from '../../../switch/policy.js';
import type { Queues, VoqMatrix } from '../../../switch/queues.js';
import type { Schedule } from '../../../switch/schedule.js';
import { MAX_SPAN } from '../settings.js';
import { MAX_TABLE_WORDS, usualTablePeriod, usualTableWords } from '../table-sizes.js';
import type { Policy } from './api.js';
import { describeFailure } from './module.js';
import { guardQueues, MAX_STALL, type Referee } from './referee.js';
import type { Trackers } from './trackers.js';

/** Runs a user's policy, and refuses any schedule that is not a matching. */
export class CheckedPolicy implements Scheduler {
  /** Nothing is known of how long it holds a matching. */
  readonly longestTurn = Infinity;
  private view?: Queues;

  constructor(
    private readonly policy: Policy,
    private readonly referee: Referee,
    private readonly trackers: Trackers,
  ) {}

  schedule(slot: number, queues: VoqMatrix, schedule: Schedule): void {
    const { referee } = this;
    const inputs = this.ask(slot, queues);
    if (inputs?.length !== queues.ports) {
      referee.refuse(slot, `schedule() must return an array of ${queues.ports} inputs, one for each output`);
    }
    if (referee.accept(slot, inputs, queues, schedule) || queues.total === 0) referee.endStall();
    else referee.countStall(slot, 1);
    referee.warnOfUnread();
  }

  arrived(slot: number, cells: CellList): void {
    this.trackers.arrived(slot, cells);
  }

  private ask(slot: number, queues: VoqMatrix): ArrayLike<number> {
    this.view ??= guardQueues(queues);
    this.trackers.look(slot, queues);
    try {
      return this.policy.schedule(slot, this.view);
    } catch (error) {
      this.referee.refuse(slot, describeFailure(error));
    }
  }
}

/** Runs a user's period policy, and refuses any plan that is not a list of held matchings. */
export class CheckedPeriodPolicy implements AnyPeriodPolicy {
  readonly period?: number;
  readonly tableWords?: number;
  /** The slots of the last period, if cells waited and its plan has served none. */
  private wasted = 0;

  constructor(
    private readonly policy: AnyPeriodPolicy,
    private readonly referee: Referee,
  ) {
    const { frame, period = 0 } = policy;
    // A policy that was written for `frame` may keep something of its own in `period`.
    const [key, slots] =
      frame === undefined && Number.isInteger(period) && period > 0 ? ['period', period] : ['frame', frame];
    if (slots !== undefined) this.period = checkWhole(`${referee.name}: ${key}`, slots, 1, MAX_SPAN);
    const { tables, ports } = referee.context;
    if (!tables) return;
    const { tableWords = usualTableWords(ports) } = policy;
    this.tableWords = checkWhole(`${referee.name}: tableWords`, tableWords, 1, MAX_TABLE_WORDS);
    this.period ??= usualTablePeriod(ports, tableWords);
  }

  plan(demand: Queues, period: Period): Iterable<HeldMatching> | Table {
    const { referee } = this;
    const { start } = period;
    // However long its periods are, it gets a hundred of them.
    if (this.wasted === 0) referee.endStall();
    else referee.countStall(start, Math.min(this.wasted, MAX_STALL / 100));
    this.wasted = demand.total > 0 ? period.slots : 0;
    const plan = this.ask(demand, period);
    return Symbol.iterator in plan
      ? this.checkHolds(plan, demand, start)
      : this.checkTable(plan, demand, start);
  }

  private checkTable({ table }: Table, demand: Queues, start: number): Table {
    const { referee, tableWords } = this;
    if (tableWords === undefined) return referee.refuse(start, 'plan() returned a table; give --tables');
    if (!Array.isArray(table) || table.length < 1 || table.length > tableWords) {
      referee.refuse(
        start,
        `a table must be an array of 1 to ${tableWords} matchings; tableWords sets the most`,
      );
    }
    referee.warnOfUnread();
    const checked = table.map((given) => {
      this.checkShape(start, { inputs: given, slots: 1 }, demand.ports);
      const inputs = new Int32Array(demand.ports);
      if (referee.accept(start, given, demand, inputs)) this.wasted = 0;
      return inputs;
    });
    return { table: checked };
  }

  private *checkHolds(plan: Iterable<HeldMatching>, demand: Queues, start: number): Generator<HeldMatching> {
    const { referee } = this;
    let unheld = 0;
    for (const held of this.guard(plan, start)) {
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

  private ask(demand: Queues, period: Period): Iterable<HeldMatching> | Table {
    try {
      const plan = this.policy.plan(guardQueues(demand), { ...period });
      if (typeof plan === 'object' && plan !== null && (Symbol.iterator in plan || 'table' in plan))
        return plan;
      throw new TypeError('plan() must return a list of { inputs, slots }, or { table }');
    } catch (error) {
      this.referee.refuse(period.start, describeFailure(error));
    }
  }

  /** A generator's code runs, and may throw, only as its matchings fall due. */
  private *guard(plan: Iterable<HeldMatching>, start: number): Generator<HeldMatching> {
    try {
      yield* plan;
    } catch (error) {
      this.referee.refuse(start, describeFailure(error));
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
