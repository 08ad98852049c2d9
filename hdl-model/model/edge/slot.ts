import { ONBOARD, PINS } from '../cell-source.js';
import { LineType } from '../characters.js';
import { Kind } from '../reporter.js';
import { IDLE, LOAD, MAKE, READ, RELEASE, TALLY, VISIT, WIPE } from '../sequencer.js';
import type { XbarDevice } from '../xbar-device.js';

/** One clock of the modules that the sequencer steps through a slot. */
export function tickSlot(device: XbarDevice, rst: boolean, ingress: number): void {
  const { sequencer, counters, banks, crossbar, control, filler, store } = device;
  const { state, column, fetch } = sequencer;
  const offered = device.cells.offered(device.session.source, sequencer.first);
  tickCells(device, fetch, ingress);
  device.shiftOut.tick(rst, sequencer.decided, sequencer.settling);
  if (store.copying) store.copy();
  if (sequencer.strobe) store.strobe();

  counters.countClocks(1, device.session.running || (state !== IDLE && state !== WIPE), sequencer.stall);
  if (sequencer.underrun) counters.countUnderrun();
  if (state !== WIPE) counters.countArrivals(banks.arrived, banks.dropped);
  banks.arrived = banks.dropped = 0;

  if (sequencer.scan) {
    counters.countTag(crossbar.tag);
    if (store.livePage !== store.writePage) banks.copy(store.livePage, store.writePage, column);
    banks.scan(store.writePage, column, crossbar.tag, offered);
    crossbar.scan();
  } else if (sequencer.strobe) crossbar.strobe(banks);
  else if (state === LOAD && sequencer.changes) loadWord(device);
  else if (state === RELEASE) filler.release();
  else if (state === VISIT) filler.visit();
  else if (state === MAKE) control.made = true;
  else if (state === READ) banks.readEach(store.livePage, crossbar.destinations());
  else if (state === TALLY) tally(device, sequencer.pop);
  else if (state === WIPE) banks.wipe(store.writePage, column);
  else if (sequencer.breaks) control.made = false;
  if (fetch) banks.read(store.livePage, sequencer.fetchColumn);
}

export function loadWord(device: XbarDevice): void {
  device.control.load(device.sequencer.first, device.fifo.rotate, device.fifo.word);
  device.filler.load();
}

export function tally(device: XbarDevice, pop: boolean): void {
  device.counters.countSlot();
  device.store.tally(pop && device.fifo.marked);
}

function tickCells(device: XbarDevice, fetch: boolean, ingress: number): void {
  const { cells, session, sequencer, generator, reporter, builder, fifo } = device;
  const draw = fetch && session.source === ONBOARD;
  let drawn = 0;
  if (session.action === LineType.KEY) drawn = generator.seed(device.parser.value, session.threshold);
  else if (draw) drawn = generator.draw(session.threshold);

  if (session.source === PINS) {
    // The reporter has already moved on to its next field.
    if (device.writer.next && reporter.kind === Kind.ARRIVALS) cells.read(reporter.row, reporter.index - 1);
    if (sequencer.scan) cells.write(device.counters.slot, sequencer.column, cells.sampled);
    if (fetch) cells.sampled = ingress;
  } else {
    if (fetch) cells.read(fifo.readPage, sequencer.fetchColumn);
    if (builder.write) cells.write(fifo.writePage, builder.columns - 1, builder.cells);
    if (fetch) cells.sampled = draw ? drawn : 0;
  }
}
