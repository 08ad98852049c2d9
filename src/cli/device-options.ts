import type { Command } from 'commander';
import { DEFAULT_VCD_MS } from '../hardware/emulator/emulator-options.js';
import { parseBitRate, parseHertz, parseMilliseconds, parseNumber, parseSeconds } from './values.js';

/** Adds `--baud`, and the flags that shape an emulated device and its cable. */
export function addEmulatorOptions(command: Command): Command {
  return command
    .option('--baud <rate>', 'of the serial link (default: 1M)', parseBitRate)
    .optionsGroup('Emulated devices:')
    .option('--clock <hz>', "the device's clock (default: 12MHz)", parseHertz)
    .option(
      '--fifo-words <count>',
      'schedule words that it buffers (default: 256; 128 at 9 to 16 ports)',
      parseNumber,
    )
    .option('--latency <time>', 'round trip of the cable, such as 16ms (default: 0)', parseMilliseconds)
    .option(
      '--error-rate <p>',
      'chance that a byte is flipped, dropped, repeated or joined by another',
      parseNumber,
    )
    .option('--vcd <file>', "write the device's waves, for GTKWave")
    .option('--vcd-from <time>', 'when the waves start (default: 0)', parseMilliseconds)
    .option('--vcd-for <time>', `how long they run (default: ${DEFAULT_VCD_MS}ms)`, parseMilliseconds);
}

export function addFaultOption(command: Command): Command {
  return command.option(
    '--fault <defect>',
    'plant stuck:INPUT,OUTPUT or flip:INPUT,OUTPUT,BIT,SLOT in the model',
  );
}

/** Adds the flags that `run` and `timing` share beyond those of `simulate`. */
export function addSlotClockOptions(command: Command, slotRateHelp: string): Command {
  return command
    .option('--slot-rate <hz>', slotRateHelp, parseHertz)
    .option(
      '--duration <time>',
      'run for this long, such as 30s, or forever; Ctrl-C is then a normal end',
      (text) => (text === 'forever' ? Infinity : parseSeconds(text)),
    )
    .option(
      '--guard <clocks>',
      'settling time for an outside crossbar, in each slot (default: 0)',
      parseNumber,
    )
    .option('--record <file>', 'write a wire log, for verify');
}
