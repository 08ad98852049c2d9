import {
  Command,
  FEATURE_BITS,
  type HostLine,
  lineValue,
  SOURCE_CODES,
} from '../../../wire/protocol/commands.js';

/** What a host set before its first word. */
export interface Settings {
  onPins: boolean;
  snapshots: boolean;
  deviceFill: boolean;
  tables: boolean;
  coasting: boolean;
  guard: number;
  /** 0 for lockstep. */
  timerStep: number;
}

export function settingsIn(commands: Iterable<HostLine>): Settings {
  const values: Record<string, number | undefined> = {};
  for (const command of commands) {
    if (command.type === Command.word) break;
    values[command.type] = lineValue(command);
  }
  const has = (feature: number): boolean => ((values[Command.features] ?? 0) & feature) !== 0;
  return {
    onPins: values[Command.source] === SOURCE_CODES.ports,
    snapshots: has(FEATURE_BITS.snapshots),
    deviceFill: has(FEATURE_BITS.deviceFill),
    tables: has(FEATURE_BITS.tables),
    coasting: has(FEATURE_BITS.coasting),
    guard: values[Command.guard] ?? 0,
    timerStep: values[Command.timerStep] ?? 0,
  };
}
