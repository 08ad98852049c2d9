import { RunError } from '../../support/errors.js';
import { formatNumber } from '../../support/format.js';
import { hex } from '../../wire/protocol/checksum.js';
import { Command } from '../../wire/protocol/commands.js';
import { plannedSlot } from '../../wire/protocol/planned-slot.js';
import type { Report } from '../../wire/protocol/reports.js';
import type { Word } from '../../wire/protocol/words.js';
import type { Connection } from './connection.js';
import { EntryWriter } from './entry-writer.js';
import { type Job, settingsOf } from './job.js';
import type { Mismatch } from './mismatch.js';
import { readQueues } from './readback.js';
import { Telemetry } from './telemetry.js';
import type { WordSource } from './word-source.js';

const LINES_AHEAD = 1024;

/** Drives one job on a greeted device: starts it, sends its words, hands back its reports, and stops it. */
export class RunLoop {
  readonly telemetry: Telemetry;
  private readonly wordSource: WordSource;
  private slotsInWords = 0;
  private started = false;
  /** The line that ends or stops the run is in the window. */
  private closing?: 'end' | 'stop';

  constructor(
    private readonly connection: Connection,
    private readonly job: Job,
    createWordSource: (emit: (word: Word) => void) => WordSource,
  ) {
    this.telemetry = new Telemetry(connection, job.slotRate !== undefined, job.scheduler.timetable);
    const writer = new EntryWriter(connection.identity.fifoWords, (body, slots) => this.send(body, slots));
    this.wordSource = createWordSource(writer.write);
  }

  get confirmed(): number {
    return this.wordSource.confirmed;
  }

  get lengths(): Int32Array {
    return this.wordSource.lengths;
  }

  /**
   * Runs until the job is done, the device disagrees, or `wantsStop` says so; it is asked often.
   * Each way the device ends stopped, with its crosspoints open. A lost link throws a RunError.
   */
  async run(wantsStop: () => boolean = () => false): Promise<Mismatch | undefined> {
    const { connection, wordSource } = this;
    const { name } = connection.port.link;
    this.configure();
    try {
      for (let hasMoreToCheck = false; !this.halted || !wordSource.hasReached(this.slotsPlayed); ) {
        if (wantsStop() || wordSource.dispute) this.stop();
        const hasMoreToPlan = this.plan();
        for (const report of await connection.exchange(hasMoreToPlan || hasMoreToCheck)) this.take(report);
        hasMoreToCheck = wordSource.check(this.closing !== undefined);
      }
      if (this.closing === 'end' && this.slotsPlayed < this.slotsInWords) {
        throw new RunError(`${name} stopped by itself after ${formatNumber(this.deviceSlot)} slots`);
      }
      return wordSource.audit(name, this.deviceSlot, await readQueues(connection));
    } catch (error) {
      if (!(error instanceof RunError)) await this.abandon();
      else if (wordSource.dispute) return wordSource.audit(name, wordSource.confirmed);
      throw error;
    }
  }

  private get deviceSlot(): number {
    return this.connection.status?.slot ?? 0;
  }

  private get slotsPlayed(): number {
    return plannedSlot(this.connection.status ?? { slot: 0 });
  }

  private get halted(): boolean {
    const { window, status } = this.connection;
    return this.closing !== undefined && window.empty && status?.running === false;
  }

  private configure(): void {
    const { window, identity } = this.connection;
    for (const [type, value] of settingsOf(this.job, identity.clockHz)) window.add(type, hex(value));
    if (this.job.slotRate === undefined) this.start();
  }

  private plan(): boolean {
    if (this.closing || this.connection.window.backlog >= LINES_AHEAD) return false;
    if (this.wordSource.plan()) return true;
    // The end goes first, or a run that fits in the FIFO could finish and count underruns before it comes.
    if (this.wordSource.finished) this.close('end');
    this.start();
    return false;
  }

  private send(body: string, slots: number): void {
    const { window, identity } = this.connection;
    this.slotsInWords += slots;
    window.add(Command.word, body, slots);
    if (window.wordsAdded === identity.fifoWords) this.start();
  }

  /** In real time this comes after the words that fill the FIFO, or after all that can be planned. */
  private start(): void {
    if (!this.started) this.connection.window.add(Command.run);
    this.started = true;
  }

  private stop(): void {
    if (this.closing === 'stop') return;
    this.connection.window.discardUnsent();
    this.close('stop');
  }

  private close(how: 'end' | 'stop'): void {
    this.connection.window.add(Command[how]);
    this.closing = how;
  }

  /** After a fault of the host's own, such as a policy that throws. If this fails too, the watchdog is left. */
  private async abandon(): Promise<void> {
    this.stop();
    try {
      while (!this.halted) await this.connection.exchange();
    } catch {}
  }

  private take(report: Report): void {
    const { connection, wordSource } = this;
    if (report.kind === 'status') {
      if (report.slot < wordSource.confirmed || plannedSlot(report) > this.slotsInWords) {
        const { name } = connection.port.link;
        throw new RunError(
          `${name} reports ${formatNumber(report.slot)} slots run, which its words do not allow`,
        );
      }
      this.telemetry.onStatus(report, this.closing !== undefined && connection.window.empty);
    }
    wordSource.take(report);
  }
}
