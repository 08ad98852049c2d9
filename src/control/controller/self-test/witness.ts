import { RunError } from '../../../support/errors.js';
import type { Link } from '../../../wire/link/link.js';
import type { Direction } from '../../../wire/link/wire-log.js';
import { decodeCommand, type HostLine, isQuery, Query } from '../../../wire/protocol/commands.js';
import { decodeReport, type Status } from '../../../wire/protocol/reports.js';
import { LinePort } from '../line-port.js';

/** A device is stuck once it has let this much time, and this many polls, go by without progress. */
const PATIENCE = { ms: 3000, polls: 90 };

/** What went wrong in a trial. `slot` is that of the first wrong status, if one was wrong. */
export interface Finding {
  message: string;
  slot?: number;
}

interface SeenStatus {
  status: Status;
  line: string;
}

/** Watches the lines of one short job, so as to name the one at fault, and to end a job that gets nowhere. */
export class Witness {
  readonly port: LinePort;
  /** Those since the device answered the job's hello. */
  readonly statuses: SeenStatus[] = [];
  private readonly sent: { command: HostLine; line: string }[] = [];
  private lastQuery: string | null = null;
  private isGreeted = false;
  private progressAt: number;
  private idlePolls = 0;

  constructor(
    link: Link,
    private readonly nonce: number,
  ) {
    this.progressAt = link.now();
    this.port = new LinePort(link, this.note);
  }

  /** The sequenced lines, each once and in order. No job here has so many that their numbers wrap. */
  get commands(): HostLine[] {
    return this.sent.map(({ command }) => command);
  }

  /** The command that the device has yet to accept, or else a query that it owes an answer, or else its last status. */
  get suspect(): string | null {
    const last = this.statuses.at(-1);
    return this.sent[last?.status.nextSeq ?? 0]?.line ?? this.lastQuery ?? last?.line ?? null;
  }

  lineOf({ slot }: Finding): string | null {
    const wrong = slot === undefined ? undefined : this.statuses.find(({ status }) => status.slot >= slot);
    return wrong?.line ?? this.suspect;
  }

  private readonly note = (now: number, direction: Direction, line: string): void => {
    if (direction === '>') this.noteSent(line, now);
    else this.noteReceived(line, now);
  };

  private noteSent(line: string, now: number): void {
    const command = decodeCommand(line) as HostLine;
    if (!isQuery(command.type)) this.sent[command.seq] = { command, line };
    else if (command.type !== Query.poll) this.lastQuery = line;
    else this.idlePolls++;
    if (this.idlePolls > PATIENCE.polls && now - this.progressAt > PATIENCE.ms) {
      throw new RunError(`${this.port.link.name} answers polls, but gets no further`);
    }
  }

  private noteReceived(line: string, now: number): void {
    const report = decodeReport(line);
    if (report?.kind === 'identity' && report.nonce === this.nonce)
      [this.isGreeted, this.lastQuery] = [true, null];
    if (report?.kind !== 'status' || !this.isGreeted) return;
    const before = this.statuses.at(-1)?.status;
    this.statuses.push({ status: report, line });
    if (report.slot === before?.slot && report.nextSeq === before.nextSeq) return;
    this.progressAt = now;
    this.idlePolls = 0;
  }
}
