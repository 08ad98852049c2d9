import type { Command } from 'commander';
import { describeFrames, type FrameFigures } from '../hardware/packets/frame-figures.js';
import { formatMean } from '../support/format.js';
import { parseBytes, parseNumber } from './values.js';

/** `needed` is the flag that gives the emulated device its fabric. `--cell-bytes` comes with a trace's flags. */
export function addPacketOptions(command: Command, needed: string): Command {
  return command
    .optionsGroup(`An emulated packet fabric, with ${needed}:`)
    .option('--capture <file>', 'write the frames that leave as pcapng, with interface k for output k')
    .option(
      '--width <bits>',
      'of its streams (default: 256); --cell-bytes defaults to the same number',
      parseNumber,
    )
    .option('--buffer-cells <count>', 'at each input (default: 32768 in run, 512 in emulate)', parseNumber)
    .option('--max-frame-bytes <bytes>', 'longer frames are dropped (default: 9018)', parseBytes);
}

/** The summary's rows for a run of `--source packets`. */
export function frameRows(frames?: FrameFigures): [string, string][] {
  if (!frames) return [];
  const counts: [string, string] = ['frames', describeFrames(frames)];
  if (!frames.latencyMicros) return [counts];
  const { mean, p50, p99, max } = frames.latencyMicros;
  const [average, median, tail, worst] = [mean, p50, p99, max].map((micros) => formatMean(micros));
  return [counts, ['latency', `mean ${average} µs a frame, median ${median}, p99 ${tail}, max ${worst}`]];
}
