import type { RecordBlock } from './record-block.js';

/** Steps through one sorted run of records, a block at a time. */
export class RunReader {
  /** The time of the current record, or Infinity after the last. */
  time = 0;
  /** Where the current record lies in `block`. */
  index = -1;
  private filled = 0;

  /** `refill` loads the next records into `block`, and returns how many. */
  constructor(
    readonly rank: number,
    readonly block: RecordBlock,
    private readonly refill: () => number,
  ) {
    this.advance();
  }

  advance(): void {
    if (++this.index >= this.filled) {
      this.filled = this.refill();
      this.index = 0;
    }
    this.time = this.filled === 0 ? Infinity : this.block.time(this.index);
  }
}

/** Reads records in order of time, by merging sorted runs through a binary heap. */
export class SpoolCursor {
  /** Infinity after the last record. */
  time = 0;
  size = 0;
  source = 0;
  destination = 0;
  id = 0;
  wait = 0;

  constructor(private readonly heap: RunReader[]) {
    heap.sort(compare);
  }

  next(): boolean {
    const { heap } = this;
    const run = heap[0];
    this.time = run.time;
    if (run.time === Infinity) return false;
    this.size = run.block.size(run.index);
    this.source = run.block.source(run.index);
    this.destination = run.block.destination(run.index);
    this.id = run.block.id(run.index);
    this.wait = run.block.wait(run.index);
    run.advance();
    let parent = 0;
    for (let child = 1; child < heap.length; child = 2 * parent + 1) {
      if (child + 1 < heap.length && compare(heap[child + 1], heap[child]) < 0) child++;
      if (compare(run, heap[child]) < 0) break;
      heap[parent] = heap[child];
      parent = child;
    }
    heap[parent] = run;
    return true;
  }
}

function compare(a: RunReader, b: RunReader): number {
  return a.time === b.time ? a.rank - b.rank : a.time - b.time;
}
