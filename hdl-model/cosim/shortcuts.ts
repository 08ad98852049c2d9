// Two ways for the model to pass many clocks at once: a wait, in which only plain counters move, and a whole
// slot in which no byte comes or goes. The UARTs are stepped apart. Co-simulation holds both to the Verilog.
// A pipelined build, whose slots overlap, passes only waits.

import { ONBOARD, PINS } from '../model/cell-source.js';
import { Kind } from '../model/reporter.js';
import type { XbarDevice } from '../model/xbar-device.js';
import { cross, loadWord, readBanks, scanColumn, tally } from '../model/xbar-device.js';

interface IngressPins {
  takeIngress(): number;
}

/** Between slots: the clocks, up to `limit`, that a shortcut may stand for. A wait ends early if a byte comes in. */
export function shortcutClocks(device: XbarDevice, limit: number): number {
  const { sequencer, session, timer, watchdog, reporter } = device;
  const calm = calmClocks(device, limit);
  if (calm === 0) return 0;
  sequencer.settle(timer.due, watchdog.silent);
  if (device.pipeline && (sequencer.start || !device.pipeline.isSettled(sequencer.events))) return 0;
  const untilTick =
    session.running && session.step !== 0 ? Math.min(timer.quietClocks(session.step), calm) | 0 : calm;

  if (sequencer.start) {
    const clocks = sequencer.slotClocks;
    return clocks <= Math.min(calm, untilTick + 1, device.uartRx.clocksUntilByte) ? clocks : 0;
  }
  if (timer.due || sequencer.finished || (sequencer.breaks && device.control.made)) return 0;
  if (session.running && watchdog.silent && !session.tripped) return 0;
  return reporter.news && device.writer.idle ? Math.min(untilTick, reporter.gap) : untilTick;
}

/** Follows `shortcutClocks`. */
export function takeShortcut(device: XbarDevice, clocks: number, pins: IngressPins): void {
  const { session, sequencer, timer } = device;
  device.reporter.countGap(clocks, device.writer.idle);
  device.counters.countClocks(clocks, session.running, sequencer.stall);
  device.watchdog.skip(clocks);
  timer.skip(clocks - 1, session.running, session.step);
  timer.tick(session.running, session.step);
  sequencer.pause = sequencer.scanClocks - 1;
  if (sequencer.start) runSlot(device, clocks, pins);
  else device.shiftOut.skip(clocks);
  if (!device.pipeline) return;
  device.sampleRams();
  device.showRams();
}

/** Clocks in which no line takes effect, no byte goes out, no snapshot is copied or fetched, and the watchdog keeps its mind. */
function calmClocks(device: XbarDevice, limit: number): number {
  const { parser, watchdog } = device;
  if (device.uartRx.valid || device.builder.write || parser.line || parser.bad || device.session.clear)
    return 0;
  if (device.store.copying || device.sender.waits || device.fifo.landing) return 0;
  if (device.sender.pending !== device.sender.behind) return 0;
  const clocks = watchdog.silent ? limit : Math.min(limit, watchdog.left);
  if (!device.writer.idle) return Math.min(clocks, device.uartTx.clocksUntilReady);
  return device.reporter.wanted(true) === Kind.NONE ? clocks : 0;
}

function runSlot(device: XbarDevice, clocks: number, pins: IngressPins): void {
  const { sequencer, fifo, control, shiftOut, banks, crossbar, store } = device;
  sequencer.changes = sequencer.breaks;
  sequencer.filling = device.session.fillOn;
  sequencer.coasting = fifo.empty;
  fifo.start(sequencer.first);
  const decidedAfter = sequencer.changes ? decide(device) : 0;
  control.made = true;
  shiftOut.skip(clocks - decidedAfter);

  banks.readEach(store.livePage, crossbar.destinations());
  cross(device);
  scanOutputs(device, pins);

  sequencer.markLast();
  tally(device, sequencer.last && fifo.marked, sequencer.coasting);
  device.reporter.news = true;
  fifo.tally(sequencer.last);
  if (fifo.loop) fifo.lookAhead();
  sequencer.countRepeat();
  sequencer.guard = 0;
}

/** Loads the word and fills it. Returns the clocks that this takes from the start of the slot. */
function decide(device: XbarDevice): number {
  const { filler } = device;
  const { ports } = device.parameters;
  loadWord(device);
  device.shiftOut.tick(false, true, false);
  if (!device.sequencer.filling) return 2;
  filler.release();
  for (let visits = 0; visits < ports; visits++) filler.visit();
  return 3 + ports;
}

function scanOutputs(device: XbarDevice, pins: IngressPins): void {
  const { fifo, cells, generator, banks, counters } = device;
  const { source, threshold } = device.session;
  const { received } = device.crossbar;
  const { bringsCells } = device.sequencer;
  for (let output = 0; output < received.length; output++) {
    // Of the banks' reads, only the last leaves a trace.
    if (output === received.length - 1) readBanks(device, device.store.livePage, output);
    if (source === PINS) {
      cells.sampled = pins.takeIngress();
      cells.write(counters.slot, output, cells.sampled);
    } else {
      cells.read(fifo.readPage, output);
      cells.sampled = source === ONBOARD ? generator.draw(threshold) : 0;
    }
    scanColumn(device, output, received[output], cells.offered(source, bringsCells));
    counters.countArrivals(banks.arrived, banks.dropped);
    received[output] = 0;
  }
  banks.arrived = banks.dropped = 0;
}
