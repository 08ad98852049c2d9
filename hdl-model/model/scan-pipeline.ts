/** The sequencer's events that the counters and the reporter go by, as bits. */
export const Event = {
  TALLY: 1,
  FREEZE: 2,
  COASTING: 4,
  IDLE: 8,
  ACTIVE: 16,
  STALL: 32,
  UNDERRUN: 64,
  FINISHED: 128,
  RUNNING: 256,
} as const;

/** Mirrors rtl/scan_pipeline.v. */
export class ScanPipeline {
  /** For each output, the inputs that get a cell. */
  readonly collected: Int32Array;
  offered = 0;
  take = false;
  takeColumn = 0;
  cross = false;
  fetchColumn = 0;
  read = false;
  readColumn = 0;
  scan = false;
  column = 0;
  /** The newest first. */
  readonly events: Int32Array;

  constructor(private readonly ports: number) {
    this.collected = new Int32Array(ports);
    this.events = new Int32Array(ports + 2);
  }

  get oldest(): number {
    return this.events[this.ports + 1];
  }

  fetches(strobe: boolean): boolean {
    return strobe || this.fetchColumn !== 0;
  }

  /** Whether further clocks with these events would change nothing. */
  isSettled(events: number): boolean {
    return this.events.every((held) => held === events);
  }

  /** Comes after `advance`. */
  collect(take: boolean, takeColumn: number, cells: number): void {
    if (this.take) this.collected[this.takeColumn] = cells;
    this.take = take;
    this.takeColumn = takeColumn;
  }

  advance(rst: boolean, strobe: boolean, events: number): void {
    if (this.read) this.offered = this.collected[this.readColumn];
    this.scan = this.read;
    this.column = this.readColumn;
    this.read = this.fetches(strobe);
    this.readColumn = this.fetchColumn;
    if (this.read) this.fetchColumn = (this.fetchColumn + 1) % this.ports;
    this.cross = strobe;
    for (let age = this.ports + 1; age > 0; age--) this.events[age] = this.events[age - 1];
    this.events[0] = events;
    if (!rst) return;
    this.cross = this.read = this.scan = false;
    this.fetchColumn = 0;
    this.events.fill(0);
  }
}
