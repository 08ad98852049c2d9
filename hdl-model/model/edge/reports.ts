import { LineType } from '../characters.js';
import { Kind } from '../reporter.js';
import { IDLE, TALLY } from '../sequencer.js';
import type { XbarDevice } from '../xbar-device.js';

/** One clock of the modules that send to the host. */
export function tickReports(device: XbarDevice, rst: boolean, runRst: boolean): void {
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
  const { sender } = device;
  if (sender.landing) sender.value = device.reporter.length;
  sender.landing = sender.wanted && banksFree;
  if (!sender.landing) return;
  sender.wanted = false;
  device.banks.read(sender.page, sender.peekOutput);
}
