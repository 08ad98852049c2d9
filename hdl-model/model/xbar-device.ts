import { clog2, type DeviceParameters, SNAPSHOT_PAGES, uartDivisor } from '../parameters.js';
import { CellSource, PINS } from './cell-source.js';
import { Counters } from './counters.js';
import { Crossbar } from './crossbar.js';
import { tickCommands } from './edge/commands.js';
import { tickReports } from './edge/reports.js';
import { tickSlot } from './edge/slot.js';
import { Filler } from './filler.js';
import { Generator } from './generator.js';
import { LineParser } from './line-parser.js';
import { LineWriter } from './line-writer.js';
import { Reporter } from './reporter.js';
import { ScheduleFifo } from './schedule-fifo.js';
import { Sequencer } from './sequencer.js';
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
    const { ports, fifoWords, voqBits, snapshots } = parameters;
    const portBits = clog2(ports);
    this.uartRx = new UartRx(uartDivisor(parameters));
    this.builder = new WordBuilder(ports, portBits, snapshots);
    this.session = new Session(parameters, this.parser, this.builder);
    this.watchdog = new Watchdog(parameters.watchdogClocks);
    this.fifo = new ScheduleFifo(ports, fifoWords);
    this.sequencer = new Sequencer(parameters, this.session, this.fifo);
    this.control = new SwitchControl(ports, portBits);
    this.shiftOut = new ShiftOut(this.control, portBits + 1, parameters.shiftClocks);
    this.crossbar = new Crossbar(ports, this.control);
    this.banks = new VoqBanks(ports, portBits, voqBits, snapshots ? clog2(SNAPSHOT_PAGES) : 0);
    this.filler = new Filler(ports, portBits, this.control, this.banks);
    this.generator = new Generator(ports);
    this.cells = new CellSource(portBits, fifoWords);
    this.counters = new Counters(portBits);
    this.store = new SnapshotStore(2 * portBits + voqBits, this.counters);
    this.sender = new SnapshotSender(ports, this.store);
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
