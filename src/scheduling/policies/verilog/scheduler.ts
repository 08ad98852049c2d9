import { formatNumber } from '../../../support/format.js';
import type { Scheduler } from '../../../switch/policy.js';
import type { VoqMatrix } from '../../../switch/queues.js';
import { OPEN, type Schedule } from '../../../switch/schedule.js';
import { lowestBit } from '../../matching/port-sets.js';
import type { PolicyContext } from '../entry.js';
import { Referee } from '../user/referee.js';
import { LENGTH_BITS } from './pins.js';
import type { Simulator } from './simulator.js';

const MAX_LENGTH = 2 ** LENGTH_BITS - 1;

/**
 * A user's Verilog, as the engine steps it. Hardware is clocked in every slot, and its pointers may move with
 * nothing to do. So the slots in which it was not asked are run first, with no request: whether the engine
 * skips an idle stretch then changes nothing.
 */
export class VerilogScheduler implements Scheduler {
  /** Nothing is known of how long it holds a matching. */
  readonly longestTurn = Infinity;
  /** Those that the last decision took. */
  clocks = 0;

  private readonly referee: Referee;
  private readonly inputs: Schedule;
  private readonly warned = new Set<string>();

  constructor(
    private readonly name: string,
    private readonly simulator: Simulator,
    private readonly context: PolicyContext,
  ) {
    this.referee = new Referee(name, context, {});
    this.inputs = new Int32Array(context.ports);
  }

  schedule(slot: number, queues: VoqMatrix, schedule: Schedule): void {
    // An empty switch has no use for a grant, and a fault in one must not depend on whether the slot was skipped.
    if (queues.total > 0) this.decide(slot, queues, schedule);
    else this.catchUp(slot + 1);
  }

  /** Takes the grant even if nothing was requested. */
  decide(slot: number, queues: VoqMatrix, schedule: Schedule): void {
    const { referee } = this;
    this.catchUp(slot);
    this.setRequests(queues);
    this.clocks = this.simulator.decide();
    if (referee.accept(slot, this.readGrant(slot), queues, schedule)) referee.endStall();
    else referee.countStall(slot, 1);
  }

  private catchUp(slot: number): void {
    const { simulator } = this;
    for (let calls = 0; simulator.slot < slot; calls++) {
      if (calls === 10) {
        this.warnOnce(
          'does not come to rest without requests, so long idle stretches are clocked through, slowly',
        );
      }
      simulator.idle(slot);
    }
  }

  private setRequests(queues: VoqMatrix): void {
    const { request, lengths } = this.simulator;
    const queued = queues.lengths;
    request.fill(0);
    for (let voq = 0; voq < queued.length; voq++) request[voq >> 5] |= (-queued[voq] >>> 31) << voq;
    if (!lengths) return;
    lengths.set(queued);
    if (queues.total <= MAX_LENGTH) return;
    for (let voq = 0; voq < queued.length; voq++) {
      if (queued[voq] <= MAX_LENGTH) continue;
      lengths[voq] = MAX_LENGTH;
      this.warnOnce(`is told ${formatNumber(MAX_LENGTH)} for any VOQ that is longer, as one now is`);
    }
  }

  /** For each output its input. That an input appears once is left to the referee. */
  private readGrant(slot: number): Schedule {
    const { grant } = this.simulator;
    const inputs = this.inputs.fill(OPEN);
    const ports = inputs.length;
    for (let word = 0; word < grant.length; word++) {
      for (let bits = grant[word]; bits !== 0; bits &= bits - 1) {
        const voq = (word << 5) + lowestBit(bits);
        const input = (voq / ports) | 0;
        const output = voq % ports;
        if (inputs[output] !== OPEN) {
          this.referee.refuse(
            slot,
            `not a matching: output ${output} is joined to inputs ${inputs[output]} and ${input}`,
          );
        }
        inputs[output] = input;
      }
    }
    return inputs;
  }

  private warnOnce(what: string): void {
    if (!this.warned.has(what)) this.context.warn?.(`${this.name} ${what}`);
    this.warned.add(what);
  }
}
