import { pick } from '../../support/pick.js';
import type { CommandName, Group, Row } from './row.js';
import { OPTIONS } from './table.js';
import type { ValueType } from './values.js';

type Table = typeof OPTIONS;
export type OptionName = keyof Table;

type ValueOf<R> = R extends { takes: readonly [string, ValueType<infer T>] } ? T : boolean;
type ValueIn<R, C extends CommandName> = R extends { in: Record<C, infer Changed extends { takes: unknown }> }
  ? ValueOf<Changed>
  : ValueOf<R>;

/** Any option, as a single run takes it. */
export type Options = { -readonly [N in OptionName]?: ValueOf<Table[N]> };

/** The options of a command. */
export type OptionsOf<C extends CommandName> = {
  -readonly [N in OptionName as C extends Table[N]['commands'][number] ? N : never]?: ValueIn<Table[N], C>;
};

type TerminalName = { [N in OptionName]: Table[N] extends { terminal: true } ? N : never }[OptionName];

/** Those that a program may give. */
export type LibraryOptions<C extends CommandName> = Omit<OptionsOf<C>, TerminalName>;

export const OPTION_NAMES = Object.keys(OPTIONS) as OptionName[];

export function rowOf(command: CommandName, name: OptionName): Row {
  const row: Row = OPTIONS[name];
  return { ...row, ...row.in?.[command] };
}

/** In the order of the table. */
export function rowsOf(command: CommandName): (Row & { name: OptionName })[] {
  return OPTION_NAMES.map((name) => ({ name, ...rowOf(command, name) })).filter(({ commands }) =>
    commands.includes(command),
  );
}

export function namesIn(group: Group): OptionName[] {
  return OPTION_NAMES.filter((name) => (OPTIONS[name] as Row).group === group);
}

/** The options of one group, and `others`, as far as they were given. */
export function optionsIn(group: Group, options: Options, ...others: OptionName[]): Options {
  return pick(options, [...namesIn(group), ...others]);
}

/** The option that a name stands for, which may be the one that it was released under. */
export function currentName(name: string): OptionName | undefined {
  return OPTION_NAMES.find((known) => known === name || (OPTIONS[known] as Row).formerly === name);
}
