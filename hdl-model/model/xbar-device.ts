import { clog2, type DeviceParameters, isPipelined, SNAPSHOT_PAGES, uartDivisor } from '../parameters.js';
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
import { Event, ScanPipeline } from './scan-pipeline.js';
import { ScheduleFifo } from './schedule-fifo.js';
import { IDLE, LOAD, MAKE, READ, RELEASE, Sequencer, VISIT, WIPE } from './sequencer.js';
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

const NEWS = Event.TALLY | Event.UNDERRUN | Event.FINISHED;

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
  readonly pipeline?: ScanPipeline;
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
  /** A wire: the sequencer's `Event`s as the counters see them, which in a pipelined build is some clocks late. */
  late = 0;

  constructor(readonly parameters: DeviceParameters) {
    const { ports, fifoWords, voqBits, snapshots, tables } = parameters;
    const portBits = clog2(ports);
    const pipelined = isPipelined(parameters);
    this.uartRx = new UartRx(uartDivisor(parameters));
    this.builder = new WordBuilder(ports, portBits, parameters);
    this.fifo = new ScheduleFifo(ports, fifoWords, tables);
    this.session = new Session(parameters, this.parser, this.builder, this.fifo);
    this.watchdog = new Watchdog(parameters.watchdogClocks);
    this.sequencer = new Sequencer(parameters, this.session, this.fifo);
    if (pipelined) this.pipeline = new ScanPipeline(ports);
    this.control = new SwitchControl(ports, portBits);
    this.shiftOut = new ShiftOut(this.control, portBits + 1, parameters.shiftClocks);
    this.crossbar = new Crossbar(ports, this.control);
    this.banks = new VoqBanks(ports, portBits, voqBits, snapshots ? clog2(SNAPSHOT_PAGES) : 0, pipelined);
    if (tables) this.arrivals = new ArrivalBank(ports, parameters.arrivalBits, pipelined);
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
    this.late = this.pipeline ? this.pipeline.oldest : this.sequencer.events;

    if (this.pipeline) this.sampleRams();
    tickReports(this, rst, runRst);
    tickSlot(this, rst, runRst, ingress);
    tickCommands(this, rst, runRst);
    this.uartRx.tick(rst, rx);
    if (this.pipeline) this.showRams();
  }

  sampleRams(): void {
    this.banks.shown.sample();
    this.arrivals?.shown.sample();
  }

  showRams(): void {
    this.banks.shown.show();
    this.arrivals?.shown.show();
  }
}

/** One clock of the modules that send to the host. */
function tickReports(device: XbarDevice, rst: boolean, runRst: boolean): void {
  const { reporter, writer, sequencer, session, parser, sender, late } = device;
  const starting = writer.idle ? reporter.wanted((late & Event.IDLE) !== 0) : Kind.NONE;
  reporter.countGap(1, writer.idle);
  device.uartTx.tick(rst, writer.valid, writer.char);
  writer.tick(rst, starting !== Kind.NONE);

  if (sender.waits) fetchFrozenCount(device);
  if (writer.next) {
    const peeks = reporter.kind === Kind.QUEUES && sequencer.state === IDLE;
    if (peeks) device.banks.read(device.store.livePage, reporter.peekOutput);
    if (reporter.kind === Kind.SNAPSHOT) sender.next(reporter.index);
    reporter.nextField();
  }
  if (starting !== Kind.NONE) reporter.start(starting);
  sender.pending = sender.behind;
  if (starting === Kind.STATUS) device.counters.late = false;
  if (starting === Kind.SNAPSHOT) sender.start();
  if (session.action === LineType.SNAPSHOT) sender.resend(parser.value, parser.seq);
  if (parser.line) reporter.hear(session.action, parser.value);
  if (parser.line || parser.bad || (late & NEWS) !== 0) reporter.news = true;
  if (runRst) {
    reporter.clear(rst);
    sender.clear(rst);
  }
}

function fetchFrozenCount(device: XbarDevice): void {
  const { sender, reporter, arrivals, sequencer, pipeline } = device;
  const input = reporter.index - 2 - device.parameters.ports;
  if (sender.landing) sender.value = arrivals && input >= 0 ? arrivals.shown.values[input] : reporter.length;
  const banksFree = pipeline
    ? sequencer.state !== READ && !pipeline.fetches(sequencer.strobe)
    : sequencer.state === IDLE || sequencer.settling;
  const peek = sender.wanted && banksFree;
  sender.landing = pipeline ? sender.reading : peek;
  if (pipeline) sender.reading = peek;
  if (!peek) return;
  sender.wanted = false;
  readBanks(device, sender.page, sender.peekOutput);
}

/** One clock of the modules that the sequencer steps through a slot. */
function tickSlot(device: XbarDevice, rst: boolean, runRst: boolean, ingress: number): void {
  const { sequencer, counters, banks, store, pipeline, late } = device;
  const { fetch, fetchColumn, strobe } = sequencer;
  const cells = device.cells.offered(device.session.source, sequencer.bringsCells);
  const scan = (pipeline ?? sequencer).scan;
  const column = sequencer.state === WIPE ? sequencer.column : (pipeline ?? sequencer).column;
  const offered = pipeline ? pipeline.offered : cells;
  tickCells(device, fetch, ingress, scan ? column : -1, offered);
  device.shiftOut.tick(rst, sequencer.decided, sequencer.settling);
  if (store.copying) store.copy();
  if (pipeline ? pipeline.cross : strobe) cross(device);

  counters.countClocks(1, (late & Event.ACTIVE) !== 0, (late & Event.STALL) !== 0);
  if (late & Event.UNDERRUN) counters.countUnderrun();
  if (sequencer.state !== WIPE) counters.countArrivals(banks.arrived, banks.dropped);
  banks.arrived = banks.dropped = 0;

  if (scan) {
    scanColumn(device, column, device.crossbar.tag, offered);
    device.crossbar.scan();
  }
  step(device);
  if (pipeline ? pipeline.fetches(strobe) : fetch)
    readBanks(device, store.livePage, (pipeline ?? sequencer).fetchColumn);
  if (late & Event.TALLY) tally(device, (late & Event.FREEZE) !== 0, (late & Event.COASTING) !== 0);
  pipeline?.advance(runRst, strobe, sequencer.events);
  pipeline?.collect(fetch, fetchColumn, cells);
}

/** What the sequencer's state does outside the scan. */
function step(device: XbarDevice): void {
  const { sequencer, banks, control, filler, store } = device;
  const { state } = sequencer;
  if (state === LOAD && sequencer.changes) loadWord(device);
  else if (state === RELEASE) filler.release();
  else if (state === VISIT && sequencer.filling) filler.visit();
  else if (state === MAKE) control.made = true;
  else if (state === READ) banks.readEach(store.livePage, device.crossbar.destinations());
  else if (state === WIPE) banks.wipe(store.writePage, sequencer.column);
  else if (sequencer.breaks) control.made = false;
}

export function loadWord(device: XbarDevice): void {
  device.control.load(device.sequencer.fresh, device.fifo.rotate, device.fifo.word);
  device.filler.load();
}

export function cross({ store, crossbar, banks, pipeline }: XbarDevice): void {
  store.strobe();
  crossbar.strobe(banks);
  if (!pipeline) return;
  for (let output = 0; output < pipeline.collected.length; output++) {
    banks.foresee(output, crossbar.sender(output), pipeline.collected[output]);
  }
}

export function readBanks({ banks, arrivals }: XbarDevice, page: number, output: number): void {
  banks.read(page, output);
  arrivals?.read(page, output);
}

export function scanColumn(device: XbarDevice, column: number, tag: number, offered: number): void {
  const { livePage, writePage } = device.store;
  device.counters.countTag(tag);
  if (livePage !== writePage) device.banks.copy(livePage, writePage, column);
  device.banks.scan(writePage, column, tag, offered);
  device.arrivals?.scan(livePage, writePage, column, offered);
}

export function tally(device: XbarDevice, freeze: boolean, coasting: boolean): void {
  device.counters.countSlot(coasting);
  device.store.tally(freeze);
  if (freeze) device.sender.pending = true;
  if (device.arrivals) device.arrivals.fresh = freeze;
}

/** `scanned` is the column that `offered` enters in this clock, or -1. */
function tickCells(
  device: XbarDevice,
  fetch: boolean,
  ingress: number,
  scanned: number,
  offered: number,
): void {
  const { cells, session, sequencer, generator, reporter, builder, fifo } = device;
  const draw = fetch && session.source === ONBOARD;
  let drawn = 0;
  if (session.action === LineType.KEY) drawn = generator.seed(device.parser.value, session.threshold);
  else if (draw) drawn = generator.draw(session.threshold);

  if (session.source === PINS) {
    // The reporter has already moved on to its next field.
    if (device.writer.next && reporter.kind === Kind.ARRIVALS) cells.read(reporter.row, reporter.index - 1);
    if (scanned >= 0) cells.write(device.counters.slot, scanned, offered);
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
  const { first } = sequencer;
  if (valid) session.judge();
  sequencer.tick(runRst);
  if (sequencer.start) fifo.start(first);
  if (sequencer.ends) fifo.tally(sequencer.pop);
  if (fifo.loop) fifo.lookAhead();
  if (session.action === LineType.WORD) fifo.push(builder, parser.rotate, parser.value);
  if (runRst) {
    fifo.reset();
    device.counters.reset();
    device.store.reset();
    device.sender.pending = false;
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
