import type { ValueType } from './values.js';

export type CommandName =
  | 'plan'
  | 'simulate'
  | 'run'
  | 'timing'
  | 'emulate'
  | 'probe'
  | 'verify'
  | 'check'
  | 'sweep'
  | 'sweep paper'
  | 'sweep merge'
  | 'trace info'
  | 'trace convert'
  | 'bitstream';

/** Each part of the program is handed its own group of options, and the help lists them under these headings. */
export const GROUPS = {
  policy: 'Policy',
  traffic: 'Traffic',
  trace: 'Reading a trace',
  files: 'Files to write',
  device: 'The device',
  emulated: 'An emulated device',
  fabric: 'The packet fabric',
};
export type Group = keyof typeof GROUPS;

/** One option. Its key in the table is its name in the library and in `--config`; its flag is that in kebab case. */
export interface Row {
  commands: readonly CommandName[];
  /** The value's name in the help, and its type. A switch has neither. */
  takes?: readonly [placeholder: string, type: ValueType<unknown>];
  help: string;
  /** What holds if the option is not given. */
  default?: number | string;
  /** The default in words, where it is no single value or reads better with a unit. */
  defaultText?: string;
  required?: true;
  /** A `policy` is an input unless it is built in. A `folder` is one that the command writes into and checks itself. */
  file?: 'input' | 'policy' | 'output' | 'folder';
  group?: Group;
  /** It says how a result is shown, so only the command line has it. */
  terminal?: true;
  /** The name under which it was released, which still works. */
  formerly?: string;
  /** What is different in some of its commands. */
  in?: { readonly [C in CommandName]?: Partial<Omit<Row, 'commands' | 'in'>> };
}
