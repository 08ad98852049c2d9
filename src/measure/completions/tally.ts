import { Distribution } from './distribution.js';
import type { Completion, CompletionTimes } from './figures.js';

class Group {
  started = 0;
  lost = 0;
  readonly times = new Distribution();
  readonly slowdowns = new Distribution();

  merge(other: Group): void {
    this.started += other.started;
    this.lost += other.lost;
    this.times.merge(other.times);
    this.slowdowns.merge(other.slowdowns);
  }

  figures(slotSeconds?: number): CompletionTimes {
    const { started, times, slowdowns } = this;
    return {
      count: times.count,
      unfinished: started - times.count,
      ...times.spread(),
      slowdown: slowdowns.spread(),
      seconds: slotSeconds === undefined ? null : times.spread(slotSeconds),
    };
  }
}

/** Counts packets, flows or coflows by size. Those that start in the warm-up count only if the run ends in it. */
export class Tally {
  /** By the power of ten of their size. */
  private readonly early: Group[] = [];
  private readonly measured: Group[] = [];

  constructor(
    private readonly of: Completion['of'],
    private readonly warmup: number,
  ) {}

  started(start: number, bytes: number): void {
    this.groupOf(start, bytes).started++;
  }

  lost(start: number, bytes: number): void {
    this.groupOf(start, bytes).lost++;
  }

  /** `least` is the slots that it would take alone in the switch. */
  finished(start: number, bytes: number, end: number, least: number): void {
    const { times, slowdowns } = this.groupOf(start, bytes);
    times.add(end - start);
    slowdowns.add((end - start) / least);
  }

  figures(slots: number, slotSeconds?: number): Completion {
    const groups = slots > this.warmup ? this.measured : this.early;
    const all = new Group();
    const bySize = groups.flatMap((group, power) => {
      all.merge(group);
      return { upToBytes: 10 ** power, ...group.figures(slotSeconds) };
    });
    return { of: this.of, ...all.figures(slotSeconds), lost: all.lost, bySize };
  }

  private groupOf(start: number, bytes: number): Group {
    const groups = start < this.warmup ? this.early : this.measured;
    let power = 0;
    for (let upTo = 1; upTo < bytes; upTo *= 10) power++;
    groups[power] ??= new Group();
    return groups[power];
  }
}
