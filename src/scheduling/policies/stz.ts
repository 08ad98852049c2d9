import type { Scheduler } from '../../switch/policy.js';
import type { VoqMatrix } from '../../switch/queues.js';
import type { Schedule } from '../../switch/schedule.js';
import { OptimalClearing } from '../matching/clearing.js';
import { LongestQueueFirst } from '../matching/longest-first.js';
import type { PhaseLengths } from './stz-lengths.js';
import { type PhaseSpan, StzTimetable } from './stz-timetable.js';

/** The backlog as a backlog clearing phase begins. */
export interface BacklogNotice {
  slot: number;
  /** U(k): the cells that normal clearing has just left over. */
  leftover: number;
  /** B(k) + U(k). */
  backlog: number;
}

/**
 * The policy of Shah, Tsitsiklis and Zhong, section 5 of their paper.
 *
 * It counts cells by class and never tags them: what a VOQ holds beyond `backlog` and `batch` belongs
 * to the batch that is still arriving.
 */
export class Stz implements Scheduler {
  readonly timetable: StzTimetable;
  readonly period: number;
  readonly gathering: number;
  onBacklog?: (notice: BacklogNotice) => void;

  /** The batch that has wholly arrived. It is empty outside normal clearing. */
  private readonly batch: OptimalClearing;
  private readonly backlog: OptimalClearing;
  private readonly filler?: LongestQueueFirst;
  private span: PhaseSpan = { phase: 'start-up', start: 0, end: 0 };

  constructor(
    private readonly ports: number,
    readonly lengths: PhaseLengths,
    fill = false,
  ) {
    this.timetable = new StzTimetable(lengths);
    this.period = lengths.b;
    this.gathering = fill ? 0 : lengths.d;
    this.batch = new OptimalClearing(ports);
    this.backlog = new OptimalClearing(ports);
    if (fill) this.filler = new LongestQueueFirst(ports);
  }

  readonly schedule = (slot: number, queues: VoqMatrix, schedule: Schedule): void => {
    if (slot >= this.span.end) this.beginPhase(slot, queues);
    const { phase, start } = this.span;
    const m = ((slot - start) % this.ports) | 0;
    if (phase === 'round-robin') this.roundRobin(m, queues, schedule);
    else if (phase === 'normal clearing') this.batch.serve(schedule);
    else if (phase === 'backlog clearing') this.backlog.serve(schedule);
    this.filler?.complete(queues, schedule, m, this.takeOldest);
  };

  private beginPhase(slot: number, queues: VoqMatrix): void {
    this.span = this.timetable.spanAt(slot);
    // Dark slots may pass over backlog clearing. What the batch left then joins the next.
    if (this.span.phase === 'round-robin') this.batch.cells.fill(0);
    if (this.span.phase === 'normal clearing') this.beginNormalClearing(queues);
    if (this.span.phase === 'backlog clearing') this.beginBacklogClearing(slot);
  }

  /** The m-th slot of the phase joins input i to output (i + m) mod n, for the arriving batch alone. */
  private roundRobin(m: number, { lengths }: VoqMatrix, schedule: Schedule): void {
    const { ports } = this;
    const backlog = this.backlog.cells;
    for (let input = 0, output = m; input < ports; input++) {
      const voq = input * ports + output;
      if (lengths[voq] > backlog[voq]) schedule[output] = input;
      if (++output === ports) output = 0;
    }
  }

  /** The batch is complete, and what round-robin left of it is cleared optimally. */
  private beginNormalClearing({ lengths }: VoqMatrix): void {
    const { batch, backlog } = this;
    // Crosspoints that `--bounded` forces can leave a VOQ shorter than its count of backlog.
    for (let voq = 0; voq < lengths.length; voq++) {
      batch.cells[voq] = Math.max(0, lengths[voq] - backlog.cells[voq]);
    }
    batch.plan();
  }

  /** What is still left of the batch joins the backlog, which is then cleared optimally too. */
  private beginBacklogClearing(slot: number): void {
    const { batch, backlog } = this;
    const notice = { slot, leftover: 0, backlog: 0 };
    for (let voq = 0; voq < batch.cells.length; voq++) {
      backlog.cells[voq] += batch.cells[voq];
      notice.leftover += batch.cells[voq];
      notice.backlog += backlog.cells[voq];
    }
    batch.cells.fill(0);
    backlog.plan();
    if (notice.backlog > 0) this.onBacklog?.(notice);
  }

  /** A cell that fills an idle crosspoint is the oldest in its VOQ. */
  private readonly takeOldest = (voq: number): void => {
    if (this.backlog.cells[voq] > 0) this.backlog.cells[voq]--;
    else if (this.batch.cells[voq] > 0) this.batch.cells[voq]--;
  };
}
