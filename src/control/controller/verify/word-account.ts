import { formatNumber } from '../../../support/format.js';
import { Command, type HostLine, SEQ_MODULUS } from '../../../wire/protocol/commands.js';
import { plannedSlot } from '../../../wire/protocol/planned-slot.js';
import type { Status } from '../../../wire/protocol/reports.js';
import { decodeEntry } from '../../../wire/protocol/words.js';
import type { LoggedRun } from './logged-run.js';

export const TOO_MANY_SLOTS = 'it reports a count of slots that its words do not allow';

/** Holds a device's slots to the words that it has accepted. That needs no arrivals, so it suits every log. */
export class WordAccount {
  private readonly commands: Generator<HostLine, void>;
  private accepted = 0;
  private slotsAccepted = 0;
  private hasPlay = false;
  private last = { slot: 0, coasted: 0 };

  constructor(private readonly log: LoggedRun) {
    this.commands = log.commands();
  }

  /** Takes unwrapped statuses in order. Says what cannot be in one. */
  check({ slot, coasted = 0, nextSeq }: Status): string | undefined {
    const { last, slotsAccepted: heldBefore } = this;
    this.last = { slot, coasted };
    this.acceptUpTo(nextSeq);
    const place = plannedSlot(this.last);
    if (place < plannedSlot(last) || place > this.slotsAccepted) return TOO_MANY_SLOTS;

    const more = coasted - last.coasted;
    if (more === 0) return undefined;
    if (more < 0) return 'its count of coasted slots went down';
    if (!this.log.settings.coasting) return 'it coasted, though coasting was off';
    if (!this.hasPlay) return 'it coasted before it had a table';
    // A word may have come in just as a coasted slot began.
    if (more === 1 || place >= heldBefore) return undefined;
    return `it coasted for ${formatNumber(more)} slots while it held words to run`;
  }

  close(): void {
    this.commands.return();
  }

  private acceptUpTo(nextSeq: number): void {
    const ahead = (nextSeq - this.accepted) & (SEQ_MODULUS - 1);
    for (let left = ahead < SEQ_MODULUS / 2 ? ahead : 0; left > 0; left--, this.accepted++) {
      const { value: command } = this.commands.next();
      if (command?.type !== Command.word) continue;
      const entry = decodeEntry(command.body);
      if (entry.kind !== 'table word') this.slotsAccepted += entry.slots;
      this.hasPlay ||= entry.kind === 'play';
    }
  }
}
