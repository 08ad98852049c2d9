import { Command, encodeCommand, SEQ_MODULUS } from '../../wire/protocol/commands.js';
import type { Status } from '../../wire/protocol/reports.js';

interface Pending {
  line: string;
  /** Words and their slots, in all lines up to and with this one. */
  words: number;
  slots: number;
}

/**
 * The sequenced lines that the device has yet to accept: go-back-N, with a credit for each free word of
 * its FIFO. Lines are counted from the hello, without wrapping.
 */
export class SendWindow {
  retransmits = 0;
  /** Slots in the words that the device has accepted. */
  slotsAccepted = 0;
  /** Times that the window has gone back since the device last accepted a line. */
  fruitlessTries = 0;

  private readonly pending: Pending[] = [];
  private accepted = 0;
  private next = 0;
  private everSent = 0;
  private wordsAccepted = 0;
  private wordsAllowed: number;
  /** For each poll tag, the lines sent before it. A status that echoes the tag has seen them all, or lost one. */
  private readonly sentAtPoll = new Map<number, number>();

  constructor(private readonly fifoWords: number) {
    this.wordsAllowed = fifoWords;
  }

  /** Lines that wait for their first or a further turn on the wire. */
  get backlog(): number {
    return this.accepted + this.pending.length - this.next;
  }

  get empty(): boolean {
    return this.pending.length === 0;
  }

  get wordsAdded(): number {
    return this.pending.at(-1)?.words ?? this.wordsAccepted;
  }

  get canSend(): boolean {
    return this.backlog > 0 && this.pending[this.next - this.accepted].words <= this.wordsAllowed;
  }

  add(type: string, body = '', slots = 0): void {
    this.pending.push({
      line: encodeCommand({ type, seq: this.accepted + this.pending.length, body }),
      words: this.wordsAdded + (type === Command.word ? 1 : 0),
      slots: (this.pending.at(-1)?.slots ?? this.slotsAccepted) + slots,
    });
  }

  /** The next line for the wire, while `canSend`. */
  take(): string {
    if (this.next < this.everSent) this.retransmits++;
    else this.everSent++;
    return this.pending[this.next++ - this.accepted].line;
  }

  /** Forgets the lines that have never been sent, so that a stop need not wait behind them. */
  discardUnsent(): void {
    this.pending.length = this.everSent - this.accepted;
  }

  notePoll(tag: number): void {
    this.sentAtPoll.set(tag, this.next);
  }

  /** False for a status that is older than one already seen. */
  isCurrent({ nextSeq }: Status): boolean {
    return this.newlyAccepted(nextSeq) <= this.everSent - this.accepted;
  }

  /** The first line that the device had not accepted when it sent a status. */
  awaited({ nextSeq }: Status): string | undefined {
    return this.pending[this.newlyAccepted(nextSeq)]?.line;
  }

  /** Takes in a status. True if it shows a loss, and the window has gone back. */
  acknowledge({ nextSeq, fifoLevel, gap, echo }: Status): boolean {
    const last = this.pending.splice(0, this.newlyAccepted(nextSeq));
    if (last.length > 0) {
      ({ words: this.wordsAccepted, slots: this.slotsAccepted } = last[last.length - 1]);
      this.accepted += last.length;
      this.next = Math.max(this.next, this.accepted);
      this.fruitlessTries = 0;
    }
    this.wordsAllowed = this.wordsAccepted - fifoLevel + this.fifoWords;

    // The gap flag is quick, but stays up until a resent line gets through. Only a poll shows that one did not.
    const lost = (gap && this.fruitlessTries === 0) || (this.sentAtPoll.get(echo) ?? 0) > this.accepted;
    if (!lost || this.next === this.accepted) return false;
    this.next = this.accepted;
    this.sentAtPoll.clear();
    this.fruitlessTries++;
    return true;
  }

  private newlyAccepted(nextSeq: number): number {
    return (nextSeq - this.accepted) & (SEQ_MODULUS - 1);
  }
}
