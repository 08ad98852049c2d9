import type { PlannedSpan } from '../../scheduling/snapshots/planner.js';
import { type SnapshotPlanning, SnapshotScheduler } from '../../scheduling/snapshots/scheduler.js';
import type { SlotRecord } from '../../switch/cells.js';
import { SlotEngine } from '../../switch/engine.js';
import { Command, encodeCommand } from '../../wire/protocol/commands.js';
import type { Identity } from '../../wire/protocol/reports.js';
import { cellsByOutput, type Word } from '../../wire/protocol/words.js';
import { EntryWriter } from '../controller/entry-writer.js';
import { ExpectedDevice } from '../controller/expected-device.js';
import { IdleGaps } from '../controller/idle-gaps.js';
import type { Job } from '../controller/job.js';
import { Planner, slotsAhead } from '../controller/planner.js';
import { snapshotBytes } from '../controller/snapshots/lag.js';
import { UnconfirmedSlots } from '../controller/unconfirmed-slots.js';
import { WordLog } from './word-log.js';

const MOST_WORDS_EXPECTED = 1 << 23;

type Device = Pick<Identity, 'ports' | 'voqCapacity'> & { fifoWords?: number };

/** The controller's work for a run in real time, with no device. It is many times faster than the cycle model. */
export class Rehearsal {
  readonly words: WordLog;
  /** Plans a slot. False once the run is over. */
  readonly step: () => boolean;
  /** The host sees no cell, so its work is only in the steps that add a word. The others stand in for the device. */
  readonly isBlind: boolean;
  private readonly unconfirmed: UnconfirmedSlots;
  private readonly expected: ExpectedDevice;
  private readonly writer: EntryWriter;
  private settled = 0;

  constructor(
    private readonly job: Job,
    device: Device,
  ) {
    this.words = new WordLog(Math.min(job.slots, MOST_WORDS_EXPECTED));
    this.writer = new EntryWriter(device.fifoWords ?? Infinity, (body, slots) =>
      this.words.add(slots, encodeCommand({ type: Command.word, seq: 0, body }).length + 1),
    );
    this.unconfirmed = new UnconfirmedSlots(device.ports, slotsAhead(job));
    this.expected = new ExpectedDevice(device.ports, this.unconfirmed);
    this.isBlind = job.snapshots !== undefined && job.source === 'ports';
    this.step = job.snapshots ? this.byPeriods(job.snapshots, device) : this.bySlots(device);
  }

  /** Does what a status calls for: checks the slots so far, and counts them. */
  confirm(): void {
    const { unconfirmed, expected, settled } = this;
    if (this.isBlind) return;
    expected.run(settled - unconfirmed.firstSlot);
    expected.counts();
    unconfirmed.release(settled, this.job.statistics);
  }

  private bySlots(device: Device): () => boolean {
    const { job, unconfirmed } = this;
    const books = { unconfirmed, gaps: new IdleGaps(job.statistics) };
    const planner = new Planner({ ...job, slotRate: 1 }, device, books, (word) => this.send(word));
    return () => {
      // Arrivals at the pins are reported slot by slot, and the wait for each report ends a word.
      const stepped = (job.source === 'ports' && planner.step(planner.settled)) || planner.step(Infinity);
      this.settled = planner.settled;
      return stepped;
    };
  }

  private byPeriods(setup: SnapshotPlanning, { ports, voqCapacity }: Device): () => boolean {
    const { traffic, source, slots } = this.job;
    let span: PlannedSpan | undefined;
    let isNew = false;
    const arrivals = setup.tableWords ? new Int32Array(ports * ports) : undefined;
    const scheduler = new SnapshotScheduler(setup, (next) => {
      if (span?.marked) this.noteSnapshot(ports, engine.queues.lengths, arrivals);
      if (source !== 'host') this.send(next);
      [span, isNew] = [next, true];
    });
    const onSlot = (record: SlotRecord): void => {
      if (!this.isBlind) this.unconfirmed.append(record);
      for (let k = 0; arrivals && k < record.admitted.count; k++) arrivals[record.admitted.voqs[k]]++;
      if (source !== 'host') return;
      const cells = cellsByOutput(record, ports);
      if (cells || isNew || span?.table)
        this.send({ ...(span as PlannedSpan), slots: 1, table: undefined, cells });
      else this.words.lengthenLast();
      isNew = false;
    };
    const observer = { onSlot, onIdle(): void {} };
    const engine = new SlotEngine({ ports, scheduler, traffic, observer, capacity: voqCapacity });
    return () => {
      if (engine.slot >= slots || (slots === Infinity && engine.drained)) return false;
      engine.step();
      this.settled = engine.settled;
      return true;
    };
  }

  private send(word: Word): void {
    this.writer.write(word);
    this.words.longestTable = Math.max(this.words.longestTable, word.table?.words.length ?? 0);
  }

  /** The counts of arrivals start again after it. */
  private noteSnapshot(ports: number, lengths: Int32Array, arrivals?: Int32Array): void {
    const bytes =
      snapshotBytes(ports, 0) + digitsIn(lengths) + (arrivals ? arrivals.length + digitsIn(arrivals) : 0);
    this.words.snapshotBytes = Math.max(this.words.snapshotBytes, bytes);
    arrivals?.fill(0);
  }
}

function digitsIn(counts: Int32Array): number {
  return counts.reduce((sum, count) => sum + ((35 - Math.clz32(count | 1)) >> 2), 0);
}
