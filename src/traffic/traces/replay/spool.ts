import { RECORD_BYTES, RecordBlock, sortBySlot } from './record-block.js';
import { TemporaryFile } from './temporary-file.js';

const BLOCK_RECORDS = 1 << 17;
const READ_RECORDS = 1 << 10;

/** A sorted stretch of the temporary file, in records. */
interface Run {
  start: number;
  end: number;
  lastTime: number;
}

/**
 * Takes any number of records in any order and gives them back in order of time, in a few megabytes of
 * memory. It is an external merge sort, and a trace that fits one block never touches the disk.
 */
export class Spool {
  private block: RecordBlock;
  private spare: RecordBlock | undefined;
  private count = 0;
  private sorted = true;
  private readonly file = new TemporaryFile();
  private readonly runs: Run[] = [];

  constructor(blockRecords = BLOCK_RECORDS) {
    this.block = new RecordBlock(blockRecords);
  }

  add(time: number, size: number, source: number, destination: number, id = 0, wait = 0): void {
    if (this.count === this.block.capacity) this.spill();
    if (this.count > 0 && time < this.block.time(this.count - 1)) this.sorted = false;
    this.block.set(this.count++, time, size, source, destination, id, wait);
  }

  /** Starts a pass over the records. Add none after the first. */
  cursor(): SpoolCursor {
    this.sort();
    const counts = [this.count];
    const inMemory = new RunReader(this.runs.length, this.block, () => counts.pop() ?? 0);
    return new SpoolCursor([...this.runs.map((run, rank) => this.readerOf(run, rank)), inMemory]);
  }

  close(): void {
    this.file.close();
  }

  private sort(): void {
    if (this.sorted) return;
    this.spare ??= new RecordBlock(this.block.capacity);
    if (sortBySlot(this.block, this.count, this.spare)) [this.block, this.spare] = [this.spare, this.block];
    else this.block.sort(0, this.count, this.spare);
    this.sorted = true;
  }

  private spill(): void {
    this.sort();
    const { bytes, capacity } = this.block;
    this.file.append(bytes);
    const previous = this.runs.at(-1);
    const start = previous?.end ?? 0;
    const extent = { end: start + capacity, lastTime: this.block.time(capacity - 1) };
    if (previous && previous.lastTime <= this.block.time(0)) Object.assign(previous, extent);
    else this.runs.push({ start, ...extent });
    this.count = 0;
  }

  private readerOf({ start, end }: Run, rank: number): RunReader {
    const block = new RecordBlock(READ_RECORDS);
    let position = start;
    return new RunReader(rank, block, () => {
      const count = Math.min(READ_RECORDS, end - position);
      this.file.read(block.bytes.subarray(0, count * RECORD_BYTES), position * RECORD_BYTES);
      position += count;
      return count;
    });
  }
}

/** Steps through one sorted run of records, a block at a time. */
class RunReader {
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
