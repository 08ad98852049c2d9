import { InputError } from '../../support/errors.js';
import { CellList } from '../../switch/cells.js';
import { openTraceTraffic, type TraceHooks, type TraceOptions, type TraceSummary } from './index.js';
import { SlotTraceWriter } from './slot-trace-writer.js';

const SLOTS_BETWEEN_REPORTS = 1024;

export interface ConvertOptions extends TraceOptions {
  out: string;
  /** Writes only the slots before this one. */
  slots?: number;
}

export interface Conversion extends TraceSummary {
  written: { path: string; cells: number; slots: number };
}

/** Writes the cells of any trace, just as a run would see them arrive, as a slot trace. */
export async function convertTrace(
  options: ConvertOptions,
  hooks: TraceHooks & { slotProgress?(done: number, total: number): void } = {},
): Promise<Conversion> {
  const end = options.slots ?? Infinity;
  // The output is opened only once the trace has proved good, so a refusal leaves an older file as it was.
  const { traffic, ports, summary, endless, close } = await openTraceTraffic(options, hooks);
  let writer: SlotTraceWriter | undefined;
  try {
    if (endless && end === Infinity) {
      throw new InputError(`a ${summary.format} generates traffic without end; give --slots`);
    }
    writer = new SlotTraceWriter(options.out, ports);
    const written = { path: options.out, cells: 0, slots: 0 };
    const total = Math.min(end, summary.slots ?? Infinity);
    const cells = new CellList();
    const nextFrom = (slot: number): number => traffic.nextSlot?.(slot) ?? slot;
    for (let slot = nextFrom(0); slot < end; slot = nextFrom(slot + 1)) {
      cells.clear();
      traffic.arrivals(slot, cells);
      writer.write(slot, cells);
      written.cells += cells.count;
      written.slots = slot + 1;
      if (slot % SLOTS_BETWEEN_REPORTS === 0) hooks.slotProgress?.(slot, total);
    }
    return { ...summary, written };
  } finally {
    close();
    writer?.close();
  }
}
