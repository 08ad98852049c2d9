import type { Command, Option } from 'commander';

/** What `--help` shows of a command that has many flags, in this order. */
const COMMON = [
  ...[
    'device',
    'board',
    'pty',
    'listen',
    'udp',
    'ports',
    'policy',
    'against',
    'load',
    'traffic',
    'trace',
    'source',
  ],
  ...[
    'slots',
    'duration',
    'slot-rate',
    'lag',
    'baud',
    'device-fill',
    'out',
    'live',
    'report',
    'config',
    'json',
  ],
];
/** The same for single commands, after those. */
const ALSO_COMMON: Record<string, string[]> = {
  bitstream: ['tables', 'snapshots', 'packets', 'clock'],
  emulate: ['tables', 'snapshots', 'engine', 'clock', 'latency'],
  timing: ['snapshots', 'clock', 'latency'],
  run: ['snapshots', 'reconnect'],
  simulate: ['snapshots', 'seed'],
  sweep: ['seed', 'jobs', 'shard'],
  info: ['columns', 'line-rate', 'cell-bytes', 'host-map'],
  convert: ['columns', 'line-rate', 'cell-bytes', 'host-map'],
};
const FEW_FLAGS = 14;

export function asksForAllHelp(args: readonly string[]): boolean {
  return args.some((arg, index) => (arg === '--help' || arg === '-h') && args[index + 1] === 'all');
}

/** Puts the common flags of a command, and of those under it, first. Unless `showsAll`, it hides the others. */
export function arrangeHelp(command: Command, showsAll: boolean): void {
  for (const subcommand of command.commands) arrangeHelp(subcommand, showsAll);
  const options = command.options as Option[];
  if (options.length <= FEW_FLAGS) {
    for (const option of options) option.helpGroup('Options:');
    return;
  }
  const common = [...COMMON, ...(ALSO_COMMON[command.name()] ?? [])];
  const rank = (option: Option): number => {
    const place = common.indexOf(option.name());
    return place >= 0 ? place : common.length + (option.helpGroupHeading ? 0 : 1);
  };
  options.sort((a, b) => rank(a) - rank(b));
  const others = options.filter((option) => rank(option) >= common.length && !option.hidden);
  for (const option of options) {
    if (rank(option) < common.length) option.helpGroup('Common options:');
    else option.helpGroup(option.helpGroupHeading ?? 'Other options:');
  }
  const help = command.createOption(
    '-h, --help',
    `show this; --help all adds the other ${others.length} options`,
  );
  command.addHelpOption(help.helpGroup('Common options:'));
  if (showsAll) return;
  // Only as the help is shown, since a hidden flag is not suggested for a misspelt one either.
  command.on('beforeHelp', () => {
    for (const option of others) option.hideHelp();
  });
}
