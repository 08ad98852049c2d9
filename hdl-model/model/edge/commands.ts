import { LineType } from '../characters.js';
import type { XbarDevice } from '../xbar-device.js';

/** One clock of the modules that take lines from the host, and of the sequencer. */
export function tickCommands(device: XbarDevice, rst: boolean, runRst: boolean): void {
  const { sequencer, session, fifo, parser, builder, watchdog } = device;
  const { valid, data } = device.uartRx;
  const begins = valid && parser.begins(data);
  const full = begins && fifo.full;
  if (sequencer.start && sequencer.first) fifo.show();
  sequencer.tick(runRst);
  if (session.action === LineType.WORD) fifo.push(builder.word, builder.marked, parser.rotate, parser.value);
  if (sequencer.pop) fifo.pop();
  if (runRst) {
    fifo.reset();
    device.counters.reset();
    device.store.reset();
    device.filler.reset();
    device.control.made = false;
  }
  device.timer.tick(!rst && session.running, session.step);
  session.tick(rst, sequencer.finished, watchdog.silent);
  watchdog.tick(rst || parser.line);
  builder.tick(begins, valid && parser.isColumn(data), data, full);
  parser.tick(rst, valid, data);
}
