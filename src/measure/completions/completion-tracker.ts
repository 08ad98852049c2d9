import { formatNumber } from '../../support/format.js';
import type { SlotObserver, SlotRecord } from '../../switch/cells.js';
import type { PlacedRecords, Transfers } from '../../traffic/traces/transfers.js';
import { CoflowTracker } from './coflow-tracker.js';
import type { CompletionLog } from './completion-log.js';
import { type Entrance, FlowEntrance, PacketEntrance } from './entrances.js';
import { type CompletionFigures, NO_COMPLETIONS } from './figures.js';
import { LastCells } from './last-cells.js';
import { Tally } from './tally.js';
import { BYTES, CELLS, ID, START, type Transfer, TransferPool } from './transfer-pool.js';

/**
 * Times packets, flows and coflows. It plays the trace a second time, in step with the slots that it is
 * shown, to learn whose cell each arrival is. So it may be fed late, and holds only what is in the switch.
 */
export class CompletionTracker implements SlotObserver {
  private slots = 0;
  /** The first slot whose arrivals were not the trace's. */
  private strayedAt: number | undefined;
  private readonly records: PlacedRecords;
  private readonly entrance: Entrance;
  private readonly pool = new TransferPool();
  private readonly lastCells: LastCells;
  private readonly tally: Tally;
  private readonly coflows?: CoflowTracker;

  constructor(
    private readonly transfers: Transfers,
    ports: number,
    warmup: number,
    private readonly log?: CompletionLog,
  ) {
    this.records = transfers.records();
    this.records.next();
    this.lastCells = new LastCells(ports * ports, this.pool);
    const Kind = transfers.of === 'packet' ? PacketEntrance : FlowEntrance;
    this.entrance = new Kind(ports, this.lastCells, (transfer) => this.lose(transfer));
    this.tally = new Tally(transfers.of, warmup);
    this.coflows = transfers.coflows && new CoflowTracker(transfers.coflows, ports, warmup);
  }

  onSlot({ slot, departures, admitted, dropped }: SlotRecord): void {
    if (this.strayedAt !== undefined) return;
    this.slots = slot + 1;
    for (let k = 0; k < departures.count; k++) {
      const voq = departures.voqs[k];
      if (this.lastCells.depart(voq)) this.complete(this.lastCells.shift(voq), slot);
    }
    if (this.records.time <= slot) this.startRecords(slot);
    const wereDue = this.entrance.admit(admitted) && (dropped.count === 0 || this.entrance.drop(dropped));
    if (!wereDue) this.strayedAt = slot;
  }

  onIdle(first: number, count: number): void {
    this.slots = first + count;
  }

  /** Call it once, while the trace is still open. */
  figures(warn?: (message: string) => void): CompletionFigures {
    const { records, tally, slots, strayedAt } = this;
    const { of, slotSeconds } = this.transfers;
    if (strayedAt !== undefined) {
      warn?.(
        `the cells of slot ${formatNumber(strayedAt)} were not the trace's, so completion times are unknown`,
      );
      return NO_COMPLETIONS;
    }
    // Packets that still wait at their inputs have started too.
    for (; of === 'packet' && records.time < Infinity; records.next()) {
      if (records.time - records.wait < slots) tally.started(records.time - records.wait, records.size);
    }
    return {
      completion: tally.figures(slots, slotSeconds),
      coflowCompletion: this.coflows?.tally.figures(slots, slotSeconds) ?? null,
    };
  }

  close(): void {
    this.log?.close();
  }

  private startRecords(slot: number): void {
    const { records, coflows } = this;
    for (; records.time <= slot; records.next()) {
      const cells = Math.ceil(records.size / this.transfers.cellBytes);
      this.entrance.start(this.pool.add(records, cells), records.source, records.destination, cells);
      this.tally.started(records.time - records.wait, records.size);
      coflows?.join(records, cells);
    }
    coflows?.seal();
  }

  private lose(transfer: Transfer): void {
    const { fields } = this.pool;
    this.tally.lost(fields[transfer + START], fields[transfer + BYTES]);
    this.coflows?.flowLost(fields[transfer + ID]);
    this.pool.free(transfer);
  }

  private complete(transfer: Transfer, end: number): void {
    const { fields } = this.pool;
    this.tally.finished(fields[transfer + START], fields[transfer + BYTES], end, fields[transfer + CELLS]);
    this.coflows?.flowFinished(fields[transfer + ID], end);
    this.log?.write(fields, transfer, end);
    this.pool.free(transfer);
  }
}
