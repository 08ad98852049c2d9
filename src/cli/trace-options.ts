import type { Command } from 'commander';
import { DEFAULTS, TEXT_FORMATS, TIME_UNITS } from '../traffic/traces/options.js';
import { parseBitRate, parseBytes, parseNumber, parseSeconds } from './values.js';

const GROUP = 'Trace options:';

/** Adds `--trace` and the flags that say how to play it. */
export function addTraceOptions(command: Command): Command {
  const trace = command
    .createOption('--trace <file>', 'replay a capture, CSV, flow file, CDF or matrix: a path, a URL or -')
    .helpGroup(GROUP);
  return addReadingOptions(command.addOption(trace));
}

/** The same flags without `--trace`, for commands that take the trace as their argument. */
export function addReadingOptions(command: Command): Command {
  const flags: [flags: string, help: string, parse?: (text: string) => number][] = [
    ['--cell-bytes <bytes>', `size of a cell (default: ${DEFAULTS.cellBytes})`, parseBytes],
    [
      '--line-rate <bits/s>',
      'play in real time on ports this fast, such as 10G, and give completion times in seconds',
      parseBitRate,
    ],
    [
      '--from <time>',
      'skip records before this time, such as 250ms, counted from the first (slots in a slot trace)',
      parseSeconds,
    ],
    ['--until <time>', 'skip records from this time on', parseSeconds],
    ['--host-map <file>', 'rows of "host or CIDR prefix, port", in place of hashing hosts to ports'],
    ['--assign <method>', 'how hosts get ports: hash, or balanced by their bytes (default: hash)'],
    ['--addresses <layer>', "a tunnelled packet's hosts: outer or inner (default: outer)"],
    ['--size-unit <bytes>', "bytes in one unit of a text file's sizes, such as 1460 for packets", parseBytes],
    ['--time-unit <unit>', `unit of a text file's times: ${TIME_UNITS.join(', ')}`],
    ['--flow-bytes <bytes>', 'size of the flows that an htsim file leaves unset', parseBytes],
    [
      '--matrix-slots <slots>',
      `how long each matrix of a series lasts (default: ${DEFAULTS.matrixSlots})`,
      parseNumber,
    ],
    [
      '--max-packet-bytes <bytes>',
      `longest packet to believe in a capture (default: ${DEFAULTS.maxPacketBytes})`,
      parseBytes,
    ],
    ['--trace-format <name>', `override the format found in a text file: ${TEXT_FORMATS.join(', ')}`],
    ['--sha256 <hex>', 'refuse the file or download unless it has this checksum'],
  ];
  for (const [flag, help, parse] of flags) {
    const option = command.createOption(flag, help).helpGroup(GROUP);
    command.addOption(parse ? option.argParser(parse) : option);
  }
  return command;
}
