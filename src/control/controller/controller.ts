import type { Report } from '../../wire/protocol/reports.js';
import type { Word } from '../../wire/protocol/words.js';
import type { Connection } from './connection.js';
import type { Job } from './job.js';
import type { Dispute, Mismatch } from './mismatch.js';
import { Planner, SLOTS_AHEAD, SLOTS_AT_ONCE, slotsAhead } from './planner.js';
import type { Readback } from './readback.js';
import { ReportedTraffic } from './reported-traffic.js';
import { RunLoop } from './run-loop.js';
import { StatusChecker } from './status-checker.js';
import type { WordSource } from './word-source.js';

/** Drives a job that is planned slot by slot, from the host's own copy of the queues. */
export class Controller extends RunLoop {
  constructor(connection: Connection, job: Job) {
    super(connection, job, (emit) => new SlotWordSource(connection, job, emit));
  }
}

class SlotWordSource implements WordSource {
  private readonly checker: StatusChecker;
  private readonly planner: Planner;
  private readonly reported?: ReportedTraffic;

  constructor(connection: Connection, job: Job, emit: (word: Word) => void) {
    const { identity } = connection;
    this.checker = new StatusChecker(identity.ports, job.statistics, slotsAhead(job));
    if (job.source === 'ports') this.reported = new ReportedTraffic(connection, job.traffic);
    const traffic = this.reported ?? job.traffic;
    this.planner = new Planner({ ...job, traffic }, identity, this.checker, (word) => {
      this.checker.noteWord(word);
      emit(word);
    });
  }

  get finished(): boolean {
    return this.planner.finished;
  }

  get confirmed(): number {
    return this.checker.confirmed;
  }

  get lengths(): Int32Array {
    return this.checker.confirmedLengths;
  }

  get dispute(): Dispute | undefined {
    return this.checker.dispute;
  }

  plan(): boolean {
    const { planner, confirmed, knownArrivals } = this;
    for (let count = 0; count < SLOTS_AT_ONCE; count++) {
      if (planner.planned - confirmed >= SLOTS_AHEAD || !planner.step(knownArrivals)) return false;
    }
    return true;
  }

  take(report: Report): void {
    if (report.kind === 'arrivals') this.reported?.onArrivals(report);
    if (report.kind !== 'status') return;
    this.reported?.onStatus(report);
    this.checker.noteStatus(report);
  }

  check(closing: boolean): boolean {
    if (closing) this.planner.settle(this.knownArrivals);
    this.checker.check(this.planner.settled);
    return false;
  }

  hasReached(slot: number): boolean {
    return this.planner.settled >= slot;
  }

  audit(name: string, slot: number, readback?: Readback): Mismatch | undefined {
    return this.checker.audit(name, slot, readback);
  }

  private get knownArrivals(): number {
    return this.reported?.known ?? Infinity;
  }
}
