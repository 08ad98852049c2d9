import type { SlotRecord } from '../../switch/cells.js';
import { SlotEngine } from '../../switch/engine.js';
import type { Identity } from '../../wire/protocol/reports.js';
import { cellsByOutput, type Word } from '../../wire/protocol/words.js';
import type { IdleGaps } from './idle-gaps.js';
import type { Job } from './job.js';
import type { UnconfirmedSlots } from './unconfirmed-slots.js';
import { WordPacker } from './word-packer.js';

/** The planner runs this far ahead of the device, so that a slow slot of the policy's starves nothing. */
export const SLOTS_AHEAD = 1 << 18;
/** The link has its turn after so many, about once a millisecond. */
export const SLOTS_AT_ONCE = 512;
/** Shorter idle stretches cost little, and running them keeps the device's slot numbers those of the trace. */
const LEAST_SKIPPED = 1024;

/** The slots that a job is expected to have waiting for a status. Only long words take the planner far ahead. */
export function slotsAhead({ source, slots }: Pick<Job, 'source' | 'slots'>): number {
  return source === 'onboard' ? Math.min(slots, SLOTS_AHEAD) : 0;
}

/** Runs the policy ahead of the device: its schedules become words, and its slots wait to be confirmed. */
export class Planner {
  /** Every word of the run has been emitted. */
  finished = false;
  private readonly engine: SlotEngine;
  private readonly packer: WordPacker;
  private readonly gaps: IdleGaps;
  private readonly waiting: Int32Array;
  private hostCells?: number[];

  constructor(
    private readonly job: Job,
    { ports, voqCapacity }: Pick<Identity, 'ports' | 'voqCapacity'>,
    { unconfirmed, gaps }: { unconfirmed: UnconfirmedSlots; gaps: IdleGaps },
    emit: (word: Word) => void,
  ) {
    const onSlot = (record: SlotRecord): void => {
      unconfirmed.append(record);
      if (job.source === 'host') this.hostCells = cellsByOutput(record, ports);
    };
    const observer = { onSlot, onIdle: (first: number, count: number): void => gaps.add(first, count) };
    this.gaps = gaps;
    this.engine = new SlotEngine({ ...job, ports, observer, capacity: voqCapacity });
    this.packer = new WordPacker(ports, emit);
    // Cells from the pins may be in any VOQ before the host hears of them, and a slow switch's word must be exact.
    this.waiting = new Int32Array(ports).fill(~0);
  }

  /** The device's slots that have a schedule. */
  get planned(): number {
    return this.engine.slot - this.gaps.skipped;
  }

  /** Slots whose arrivals are known too, and that a status can confirm. */
  get settled(): number {
    return this.engine.settled - this.gaps.skipped;
  }

  /** Plans one slot, given that the arrivals of `known` slots are known. False if it cannot. */
  step(known: number): boolean {
    const { engine, job } = this;
    if (this.finished) return false;
    if (engine.slot - engine.settled > job.lag) {
      if (engine.settled === known) {
        this.packer.flush();
        return false;
      }
      engine.settle();
    }
    if (engine.queues.total === 0 && this.isLongIdle()) engine.skipIdle(job.slots);
    if (engine.slot >= job.slots || (job.slots === Infinity && engine.drained)) {
      this.packer.flush();
      this.finished = true;
      return false;
    }
    engine.serve();
    this.pack();
    return true;
  }

  /** Once no more will be planned, settles the slots that a lag has left over, as far as they are known. */
  settle(known: number): void {
    while (this.engine.settled < Math.min(known, this.engine.slot)) this.engine.settle();
  }

  /** Packs the slot that was just served, and settles it unless its arrivals are yet to be reported. */
  private pack(): void {
    const { engine, packer, waiting } = this;
    const { source } = this.job;
    const isLoose = source !== 'ports' && !engine.asked;
    if (source === 'host') {
      // These cells ride in the word, so it is packed after they arrive, but by the queues before they did.
      if (isLoose) waiting.set(engine.queues.requests);
      engine.settle();
      packer.add(engine.asked ?? engine.schedule, waiting, this.hostCells);
    } else {
      packer.add(engine.asked ?? engine.schedule, isLoose ? engine.queues.requests : waiting);
      if (source === 'onboard') engine.settle();
    }
  }

  /** Only the host's own cells in lockstep leave it free to skip: a slot clock and the ingress pins do not wait. */
  private isLongIdle(): boolean {
    const { source, slotRate, traffic } = this.job;
    const { slot } = this.engine;
    return (
      source === 'host' &&
      slotRate === undefined &&
      (traffic.nextSlot?.(slot) ?? slot) - slot >= LEAST_SKIPPED
    );
  }
}
