import { fixedInt32Array } from '../../switch/fixed-array.js';
import { OPEN, type Schedule } from '../../switch/schedule.js';
import { MOST_SLOTS_A_WORD, type Word } from '../../wire/protocol/words.js';

/**
 * Packs a run of slots into one held or rotated word wherever the device would then serve the same cells.
 *
 * A crosspoint on an empty VOQ serves nothing, so the word may close it where the schedule leaves it open.
 * That keeps a round-robin phase in one word though its queues run dry, and needs no help from the policy.
 */
export class WordPacker {
  private readonly held: Candidate;
  private readonly rotated: Candidate;
  private slots = 0;
  private cells?: number[];

  constructor(
    private readonly ports: number,
    private readonly emit: (word: Word) => void,
  ) {
    this.held = new Candidate(ports);
    this.rotated = new Candidate(ports);
  }

  /**
   * Adds a slot. `waiting` holds, for each output, the inputs that may have a cell for it.
   * Cells from the host can only arrive in the first slot of a word, so they start a new one.
   */
  readonly add = (schedule: Schedule, waiting: Int32Array, cells?: number[]): void => {
    if (cells || this.slots === MOST_SLOTS_A_WORD || !this.extend(schedule, waiting)) {
      this.flush();
      this.cells = cells;
      this.extend(schedule, waiting);
    }
  };

  flush(): void {
    const { held, rotated, slots, cells } = this;
    if (slots === 0) return;
    const rotates = held.slots < slots;
    this.emit({ inputs: Array.from((rotates ? rotated : held).inputs), slots, rotates, cells });
    held.clear();
    rotated.clear();
    this.slots = 0;
    this.cells = undefined;
  }

  private extend(schedule: Schedule, waiting: Int32Array): boolean {
    const { held, rotated, slots } = this;
    if (held.slots === slots) held.extend(schedule, waiting, 0);
    if (rotated.slots === slots) rotated.extend(schedule, waiting, slots % this.ports);
    this.slots = Math.max(held.slots, rotated.slots);
    return this.slots > slots;
  }
}

/** A word in the making. Each column stays open until a slot needs it. */
class Candidate {
  readonly inputs: Int32Array;
  slots = 0;
  /** For each open column, the inputs that would have served a cell too early had it been theirs. */
  private readonly barred: Int32Array;
  private used = 0;

  constructor(ports: number) {
    this.inputs = fixedInt32Array(ports).fill(OPEN);
    this.barred = fixedInt32Array(ports);
  }

  clear(): void {
    this.inputs.fill(OPEN);
    this.barred.fill(0);
    this.slots = this.used = 0;
  }

  /** Counts the slot if the word, turned by `shift` outputs, can stand for it. */
  extend(schedule: Schedule, waiting: Int32Array, shift: number): void {
    const { inputs, barred } = this;
    const ports = inputs.length;
    for (let column = 0, output = shift; column < ports; column++, output++) {
      if (output === ports) output = 0;
      const wanted = schedule[output];
      const input = inputs[column];
      if (wanted === OPEN) {
        if (input === OPEN) barred[column] |= waiting[output];
        else if ((waiting[output] >> input) & 1) return;
      } else if (wanted !== input) {
        if (input !== OPEN || ((barred[column] | this.used) >> wanted) & 1) return;
        inputs[column] = wanted;
        this.used |= 1 << wanted;
      }
    }
    this.slots++;
  }
}
