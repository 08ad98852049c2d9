import type { CellList } from '../../../switch/cells.js';
import type { Scheduler } from '../../../switch/policy.js';
import type { Queues, VoqMatrix } from '../../../switch/queues.js';
import type { Schedule } from '../../../switch/schedule.js';
import type { Policy } from './api.js';
import { describeFailure } from './module.js';
import { guardQueues, type Referee } from './referee.js';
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
