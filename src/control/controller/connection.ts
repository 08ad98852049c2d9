import { RunError } from '../../support/errors.js';
import { ClockWatch } from '../../wire/link/clock-watch.js';
import { WriteLead } from '../../wire/link/write-lead.js';
import { encodeCommand, Query, SEQ_MODULUS } from '../../wire/protocol/commands.js';
import { type Identity, type Report, type Status, unwrapStatus } from '../../wire/protocol/reports.js';
import type { LinePort } from './line-port.js';
import { SendWindow } from './send-window.js';

const POLL_MS = 25;
/** On a slow wire polls are spaced out, so as to leave it to the words. */
const POLL_BYTE_TIMES = 100;
const SILENCE_MS = 2000;
const MOST_FRUITLESS_TRIES = 100;

export function pollInterval(byteMs: number): number {
  return Math.max(POLL_MS, POLL_BYTE_TIMES * byteMs);
}

/**
 * A greeted device behind an imperfect wire. Lines added to `window` reach it once and in order.
 * Polls are the heartbeat: they feed its watchdog, draw a status, and reveal lines that were lost.
 */
export class Connection {
  readonly window: SendWindow;
  /** The latest, with its counts unwrapped. */
  status?: Status;
  /** Milliseconds for one byte on the wire. */
  readonly byteMs: number;
  readonly clock: ClockWatch;
  /** The longest that the host has been late to the link while the device ran. */
  worstStallMs = 0;

  private readonly pollMs: number;
  private queries: string[] = [];
  private wireFreeAt = 0;
  private readonly lead = new WriteLead();
  /** When the next exchange is due, since there are reports to act on or there is room on the wire. */
  private dueAt = Infinity;
  private polls = 0;
  private nextPollAt = 0;
  private pollsAtLastReport = 0;

  constructor(
    readonly port: LinePort,
    readonly identity: Identity,
  ) {
    this.window = new SendWindow(identity.fifoWords);
    this.clock = new ClockWatch(identity.clockHz);
    this.byteMs = 10_000 / identity.baud;
    this.pollMs = pollInterval(this.byteMs);
  }

  /**
   * Sends a query with the next exchange. Returns a test of whether the device had its chance
   * to act on the query before it sent a given status.
   */
  ask(type: string, body = '', seq = 0): (status: Status) => boolean {
    this.queries.push(encodeCommand({ type, seq, body }));
    this.nextPollAt = 0;
    const poll = this.polls + 1;
    return ({ echo }) => this.polls - ((this.polls - echo) & (SEQ_MODULUS - 1)) >= poll;
  }

  /** Writes what the wire and the window allow, and reads. Unless in a hurry it waits for something to do. */
  async exchange(hurry = false): Promise<Report[]> {
    const now = this.port.link.now();
    this.noteStall(now - this.dueAt, now);
    this.transmit(now);
    const refillAt = this.window.canSend ? this.wireFreeAt - this.lead.refillMs : Infinity;
    const deadline = hurry ? now : Math.min(this.nextPollAt, refillAt);
    const reports = await this.port.receive(deadline);
    this.dueAt = Math.min(Math.max(deadline, now), this.port.link.now());
    if (reports.length > 0) this.pollsAtLastReport = this.polls;
    // Counted in polls, not time, so that a pause of the host's own does not look like silence.
    else if ((this.polls - this.pollsAtLastReport) * this.pollMs > SILENCE_MS) throw this.silence();
    const current = reports.flatMap((report) => (report.kind === 'status' ? this.absorb(report) : [report]));
    this.noteWaiting(current);
    return current;
  }

  private noteStall(ms: number, now: number): void {
    this.lead.notePause(ms, now);
    if (this.status?.running) this.worstStallMs = Math.max(this.worstStallMs, ms);
  }

  /** A host that is held up in its sleep may miss no deadline. But then several statuses are waiting for it. */
  private noteWaiting(reports: Report[]): void {
    const oldest = reports.find((report) => report.kind === 'status');
    if (!oldest || !this.status) return;
    const waitedMs = ((this.status.cycle - oldest.cycle) * 1000) / this.identity.clockHz;
    this.worstStallMs = Math.max(this.worstStallMs, waitedMs);
  }

  private transmit(now: number): void {
    const { window } = this;
    const lines = this.queries;
    this.queries = [];
    this.wireFreeAt = Math.max(this.wireFreeAt, now);
    let room = (now + this.lead.ms - this.wireFreeAt) / this.byteMs;
    while (room > 0 && window.canSend) {
      const line = window.take();
      lines.push(line);
      room -= line.length + 1;
    }
    if (now >= this.nextPollAt) {
      this.nextPollAt = now + this.pollMs;
      window.notePoll(++this.polls % SEQ_MODULUS);
      this.clock.notePoll(this.polls % SEQ_MODULUS, now);
      lines.push(encodeCommand({ type: Query.poll, seq: this.polls, body: '' }));
    }
    this.wireFreeAt += this.port.send(lines) * this.byteMs;
  }

  private absorb(raw: Status): Report[] {
    const { name } = this.port.link;
    if (!raw.greeted)
      throw new RunError(`${name} was reset during the run; check its power and its reset button`);
    const status = unwrapStatus(raw, this.status);
    if (!this.window.isCurrent(status) || status.cycle < (this.status?.cycle ?? 0)) return [];
    if (status.refused)
      throw new RunError(`${name} refused a line as malformed, or a word as not a matching`);
    const showsLoss = this.window.acknowledge(status);
    if (showsLoss) this.nextPollAt = 0;
    this.lead.noteStatus(showsLoss);
    this.clock.noteStatus(status, this.port.link.now());
    if (this.window.fruitlessTries > MOST_FRUITLESS_TRIES) {
      throw new RunError(`no line gets through to ${name}; check the cable, or lower --baud`);
    }
    this.status = status;
    return [status];
  }

  private silence(): RunError {
    const { link, noiseBytes } = this.port;
    const [symptom, remedy] =
      noiseBytes > 256
        ? ['sent only noise', 'check the cable, or lower --baud']
        : ['been silent', 'check the cable'];
    const advice = link.explainSilence?.() ?? remedy;
    return new RunError(`lost ${link.name}: it has ${symptom} for ${SILENCE_MS / 1000} s; ${advice}`);
  }
}
