import { clog2, type DeviceParameters, SNAPSHOT_PAGES, uartDivisor } from '../parameters.js';
import { ArrivalBank } from './arrival-bank.js';
import { CellSource, ONBOARD, PINS } from './cell-source.js';
import { LineType } from './characters.js';
import { Counters } from './counters.js';
import { Crossbar } from './crossbar.js';
import { Filler } from './filler.js';
import { Generator } from './generator.js';
import { LineParser } from './line-parser.js';
import { LineWriter } from './line-writer.js';
import { Kind, Reporter } from './reporter.js';
import { ScheduleFifo } from './schedule-fifo.js';
import { IDLE, LOAD, MAKE, READ, RELEASE, Sequencer, TALLY, VISIT, WIPE } from './sequencer.js';
import { Session } from './session.js';
import { ShiftOut } from './shift-out.js';
import { SlotTimer } from './slot-timer.js';
import { SnapshotSender } from './snapshot-sender.js';
import { SnapshotStore } from './snapshot-store.js';
import { SwitchControl } from './switch-control.js';
import { UartRx } from './uart-rx.js';
import { UartTx } from './uart-tx.js';
import { VoqBanks } from './voq-banks.js';
import { Watchdog } from './watchdog.js';
import { WordBuilder } from './word-builder.js';

/**
 * Mirrors rtl/xbar_device.v, module for module and register for register.
 *
 * In hardware all registers change at once. Here the wires settle first, and then each module moves before
 * those whose registers it reads, so that it sees their values from before the edge. The modules of a feature that
 * is not built in are there, but never take effect.
 */
export class XbarDevice {
  readonly uartRx: UartRx;
  readonly parser = new LineParser();
  readonly builder: WordBuilder;
  readonly session: Session;
  readonly watchdog: Watchdog;
  readonly timer = new SlotTimer();
  readonly fifo: ScheduleFifo;
  readonly sequencer: Sequencer;
  readonly control: SwitchControl;
  readonly filler: Filler;
  readonly shiftOut: ShiftOut;
  readonly crossbar: Crossbar;
  readonly banks: VoqBanks;
  readonly arrivals?: ArrivalBank;
  readonly generator: Generator;
  readonly cells: CellSource;
  readonly counters: Counters;
  readonly store: SnapshotStore;
  readonly sender: SnapshotSender;
  readonly reporter: Reporter;
  readonly writer: LineWriter;
  readonly uartTx: UartTx;
  /** The pins `frame_counts_i`. */
  readonly frameCounts = new Int32Array(8);

  constructor(readonly parameters: DeviceParameters) {
    const { ports, fifoWords, voqBits, snapshots, tables } = parameters;
    const portBits = clog2(ports);
    this.uartRx = new UartRx(uartDivisor(parameters));
    this.builder = new WordBuilder(ports, portBits, parameters);
    this.fifo = new ScheduleFifo(ports, fifoWords, tables);
    this.session = new Session(parameters, this.parser, this.builder, this.fifo);
    this.watchdog = new Watchdog(parameters.watchdogClocks);
    this.sequencer = new Sequencer(parameters, this.session, this.fifo);
    this.control = new SwitchControl(ports, portBits);
    this.shiftOut = new ShiftOut(this.control, portBits + 1, parameters.shiftClocks);
    this.crossbar = new Crossbar(ports, this.control);
    this.banks = new VoqBanks(ports, portBits, voqBits, snapshots ? clog2(SNAPSHOT_PAGES) : 0);
    if (tables) this.arrivals = new ArrivalBank(ports, parameters.arrivalBits);
    this.filler = new Filler(ports, portBits, this.control, this.banks);
    this.generator = new Generator(ports);
    this.cells = new CellSource(portBits, fifoWords);
    this.counters = new Counters(portBits);
    this.store = new SnapshotStore(2 * portBits + voqBits, this.counters, tables ? 7 : 6);
    this.sender = new SnapshotSender(ports, this.store, this.session, tables);
    this.reporter = new Reporter(parameters, this);
    this.writer = new LineWriter(this.reporter);
    this.uartTx = new UartTx(uartDivisor(parameters));
  }

  get ingressTake(): boolean {
    return this.session.source === PINS && this.sequencer.fetch;
  }

  /** A VOQ's length, between slots. */
  length(input: number, output: number): number {
    return this.banks.memory[this.banks.address(input, this.store.livePage, output)];
  }

  /** One rising edge of the clock, given the input pins. */
  tick(rst: boolean, rx: number, ingress: number): void {
    const runRst = rst || this.session.clear;
    this.session.settle();
    this.sequencer.settle(this.timer.due, this.watchdog.silent);
    this.writer.settle(this.uartTx.ready && !this.sender.waits);

    tickReports(this, rst, runRst);
    tickSlot(this, rst, ingress);
    tickCommands(this, rst, runRst);
    this.uartRx.tick(rst, rx);
  }
}

/** One clock of the modules that send to the host. */
function tickReports(device: XbarDevice, rst: boolean, runRst: boolean): void {
  const { reporter, writer, sequencer, session, parser, sender } = device;
  const idle = sequencer.state === IDLE;
  const starting = writer.idle ? reporter.wanted(idle) : Kind.NONE;
  reporter.countGap(1, writer.idle);
  device.uartTx.tick(rst, writer.valid, writer.char);
  writer.tick(rst, starting !== Kind.NONE);

  if (sender.waits) fetchFrozenLength(device, idle || sequencer.settling);
  if (writer.next) {
    if (reporter.kind === Kind.QUEUES && idle) device.banks.read(device.store.livePage, reporter.peekOutput);
    if (reporter.kind === Kind.SNAPSHOT) sender.next(reporter.index);
    reporter.nextField();
  }
  if (starting !== Kind.NONE) reporter.start(starting);
  if (starting === Kind.STATUS) device.counters.late = false;
  if (starting === Kind.SNAPSHOT) sender.start();
  if (session.action === LineType.SNAPSHOT) sender.resend(parser.value, parser.seq);
  if (parser.line) reporter.hear(session.action, parser.value);
  if (parser.line || parser.bad || sequencer.state === TALLY || sequencer.underrun || sequencer.finished) {
    reporter.news = true;
  }
  if (runRst) {
    reporter.clear(rst);
    sender.clear(rst);
  }
}

function fetchFrozenLength(device: XbarDevice, banksFree: boolean): void {
  const { sender, reporter, arrivals } = device;
  const input = reporter.index - 2 - device.parameters.ports;
  if (sender.landing) sender.value = arrivals && input >= 0 ? arrivals.counts[input] : reporter.length;
  sender.landing = sender.wanted && banksFree;
  if (!sender.landing) return;
  sender.wanted = false;
  device.banks.read(sender.page, sender.peekOutput);
  arrivals?.read(sender.page, sender.peekOutput);
}

/** One clock of the modules that the sequencer steps through a slot. */
function tickSlot(device: XbarDevice, rst: boolean, ingress: number): void {
  const { sequencer, counters, banks, crossbar, control, filler, store } = device;
  const { state, column, fetch } = sequencer;
  const offered = device.cells.offered(device.session.source, sequencer.bringsCells);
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
    device.arrivals?.scan(store.livePage, store.writePage, column, offered);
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
  if (fetch) device.arrivals?.read(store.livePage, sequencer.fetchColumn);
}

export function loadWord(device: XbarDevice): void {
  device.control.load(device.sequencer.fresh, device.fifo.rotate, device.fifo.word);
  device.filler.load();
}

export function tally(device: XbarDevice, pop: boolean): void {
  const freeze = pop && device.fifo.marked;
  device.counters.countSlot(device.sequencer.coasting);
  device.store.tally(freeze);
  if (device.arrivals) device.arrivals.fresh = freeze;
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

/** One clock of the modules that take lines from the host, and of the sequencer. */
function tickCommands(device: XbarDevice, rst: boolean, runRst: boolean): void {
  const { sequencer, session, fifo, parser, builder, watchdog } = device;
  const { valid, data } = device.uartRx;
  const begins = valid && parser.begins(data);
  const full = begins && fifo.full;
  const { first, state } = sequencer;
  sequencer.tick(runRst);
  if (sequencer.start) fifo.start(first);
  if (state === TALLY) fifo.tally(sequencer.pop);
  if (fifo.loop) fifo.lookAhead();
  if (session.action === LineType.WORD) fifo.push(builder, parser.rotate, parser.value);
  if (runRst) {
    fifo.reset();
    device.counters.reset();
    device.store.reset();
    if (device.arrivals) device.arrivals.fresh = true;
    device.filler.reset();
    device.control.made = false;
  }
  device.timer.tick(!rst && session.running, session.step);
  session.tick(rst, sequencer.finished, watchdog.silent);
  watchdog.tick(rst || parser.line);
  builder.tick(begins, valid && parser.isColumn(data), data, full);
  parser.tick(rst, valid, data);
}
