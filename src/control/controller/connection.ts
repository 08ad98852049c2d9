import { ClockWatch } from '../../wire/link/clock-watch.js';
import { DeviceLost } from '../../wire/link/link.js';
import { WriteLead } from '../../wire/link/write-lead.js';
import { encodeCommand, Query, SEQ_MODULUS } from '../../wire/protocol/commands.js';
import { type Identity, type Report, type Status, unwrapStatus } from '../../wire/protocol/reports.js';
import type { LinePort } from './line-port.js';
import { Refusal } from './refusal.js';
import { SendWindow } from './send-window.js';

const POLL_MS = 25;
/** On a slow wire polls are spaced out, so as to leave it to the words. */
const POLL_BYTE_TIMES = 100;
const SILENCE_MS = 2000;
/** After this long without a line, the device opens its crosspoints. */
const WATCHDOG_MS = 1000;
const MOST_FRUITLESS_TRIES = 100;

export function pollInterval(byteMs: number): number {
  return Math.max(POLL_MS, POLL_BYTE_TIMES * byteMs);
}

/** What takes a connection over when its device is lost. */
export interface Recovery {
  /** Waits for the device, and gives a fresh status of the same run with its counts unwrapped. Throws if it cannot. */
  recover(connection: Connection, cause: string): Promise<Status>;
  noteStatus(status: Status): void;
}

/**
 * A greeted device behind an imperfect wire. Lines added to `window` reach it once and in order.
 * Polls are the heartbeat: they feed its watchdog, draw a status, and reveal lines that were lost.
 */
export class Connection {
  readonly window: SendWindow;
  /** The latest, with its counts unwrapped. */
  status?: Status;
  /** The latest status to show that the link worked both ways, and when it came. */
  answered: { status?: Status; at: number };
  /** Milliseconds for one byte on the wire. */
  readonly byteMs: number;
  clock: ClockWatch;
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
  private pollsAtLastAnswer = 0;
  private heardAt = -Infinity;
  private lastExchangeAt = Infinity;

  constructor(
    readonly port: LinePort,
    readonly identity: Identity,
    private readonly recovery?: Recovery,
  ) {
    this.answered = { at: port.link.now() };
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
    const { recovery } = this;
    if (!recovery) return this.exchangeOnce(hurry);
    const pausedMs = this.port.link.now() - this.lastExchangeAt;
    if (pausedMs > WATCHDOG_MS) return this.resume(await recovery.recover(this, 'the host was paused'));
    try {
      return await this.exchangeOnce(hurry);
    } catch (error) {
      if (!(error instanceof DeviceLost)) throw error;
      return this.resume(await recovery.recover(this, error.message));
    }
  }

  /** The next poll's line, which the caller must send. */
  nextPoll(): { line: string; tag: number } {
    const tag = ++this.polls % SEQ_MODULUS;
    this.window.notePoll(tag);
    this.clock.notePoll(tag, this.port.link.now());
    return { line: encodeCommand({ type: Query.poll, seq: tag, body: '' }), tag };
  }

  /** The status shows what was lost on the way, and that is sent again as after any fault. */
  private resume(status: Status): Report[] {
    this.lastExchangeAt = this.dueAt = Infinity;
    this.window.fruitlessTries = 0;
    // An emulator's clock rests while it has no host.
    if (this.clock.slowClockHz === null) this.clock = new ClockWatch(this.identity.clockHz);
    this.clock.notePoll(status.echo, this.port.link.now());
    return this.absorb(status, status);
  }

  private async exchangeOnce(hurry: boolean): Promise<Report[]> {
    const now = this.port.link.now();
    this.lastExchangeAt = now;
    this.noteStall(now - this.dueAt, now);
    this.transmit(now);
    const refillAt = this.window.canSend ? this.wireFreeAt - this.lead.refillMs : Infinity;
    const deadline = hurry ? now : Math.min(this.nextPollAt, refillAt);
    const reports = await this.port.receive(deadline);
    this.dueAt = Math.min(Math.max(deadline, now), this.port.link.now());
    if (reports.length > 0) this.heardAt = now;
    const current = reports.flatMap((report) => (report.kind === 'status' ? this.absorb(report) : [report]));
    this.noteWaiting(current);
    this.checkAnswered(now);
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
      lines.push(this.nextPoll().line);
    }
    this.wireFreeAt += this.port.send(lines) * this.byteMs;
  }

  private absorb(raw: Status, near = this.status): Report[] {
    const { name } = this.port.link;
    if (!raw.greeted)
      throw new DeviceLost(`${name} was reset during the run; check its power and its reset button`);
    const status = unwrapStatus(raw, near);
    if (!this.window.isCurrent(status) || status.cycle < (this.status?.cycle ?? 0)) return [];
    if (status.refused) throw new Refusal(name, this.window.awaited(status));
    const showsLoss = this.window.acknowledge(status);
    if (showsLoss) this.nextPollAt = 0;
    this.lead.noteStatus(showsLoss);
    this.clock.noteStatus(status, this.port.link.now());
    if (this.window.fruitlessTries > MOST_FRUITLESS_TRIES) {
      throw new DeviceLost(`no line gets through to ${name}; check the cable, or lower --baud`);
    }
    if (status.echo !== this.answered.status?.echo) {
      this.answered = { status, at: this.port.link.now() };
      this.pollsAtLastAnswer = this.polls;
    }
    this.recovery?.noteStatus(status);
    this.status = status;
    return [status];
  }

  private checkAnswered(now: number): void {
    // A device that can be waited for counts as lost as soon as it has stopped forwarding.
    const limitMs = this.recovery ? WATCHDOG_MS : SILENCE_MS;
    // Counted in polls too, so that a pause of the host's own does not look like silence.
    const pollingMs = (this.polls - this.pollsAtLastAnswer) * this.pollMs;
    if (Math.min(pollingMs, now - this.answered.at) <= limitMs) return;
    const { link, noiseBytes } = this.port;
    const [symptom, remedy] =
      noiseBytes > 256
        ? ['sent only noise', 'check the cable, or lower --baud']
        : now - this.heardAt < limitMs / 2
          ? ['not heard the host', 'check the wire to its receive pin']
          : ['been silent', 'check the cable'];
    const advice = link.explainSilence?.() ?? remedy;
    throw new DeviceLost(`lost ${link.name}: it has ${symptom} for ${limitMs / 1000} s; ${advice}`);
  }
}
