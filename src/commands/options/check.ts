import { ENGINES } from '../../hardware/emulator/emulator-options.js';
import { choosePolicy, type PolicyChoice } from '../../scheduling/policies/choice.js';
import { policyFileOf } from '../../scheduling/policies/variant.js';
import { InputError } from '../../support/errors.js';
import { flagOf } from '../../support/format.js';
import { checkOutputs, checkWritable } from '../../support/outputs.js';
import { type Options, type OptionsOf, optionsIn, rowOf, rowsOf } from './lookup.js';
import type { CommandName, Row } from './row.js';
import { type Facts, RULES } from './rules.js';

export interface Checked<C extends CommandName> extends Pick<Facts, 'target' | 'chosen'> {
  /** Those that were given, under today's names. */
  options: OptionsOf<C>;
  /** Of options that will do nothing. */
  warnings: string[];
}

/** Holds a command's options to the table and the rules. It opens nothing, so a refusal costs the user no file. */
export function checkOptions<C extends CommandName>(command: C, given: object): Checked<C> {
  const options = checkValues(command, given as Record<string, unknown>);
  const warnings: string[] = [];
  const target = targetOf(command, options);
  const chosen = policyOf(command, options, warnings);
  const facts = { ...options, ...featuresOf(options, chosen), command, target, chosen };
  for (const { outcome, check } of RULES) {
    const messages = [check(facts) || []].flat();
    if (outcome === 'refusal' && messages.length > 0) throw new InputError(messages[0]);
    warnings.push(...messages);
  }
  const outputs = pathsOf(command, options, 'output');
  const policyFiles = pathsOf(command, options, 'policy').map(policyFileOf);
  checkOutputs(outputs, [...pathsOf(command, options, 'input'), ...policyFiles]);
  // A sweep's report may go into the folder that the sweep makes.
  if (!command.startsWith('sweep')) for (const path of outputs) checkWritable(path);
  return { options: options as OptionsOf<C>, target, chosen, warnings };
}

/** A policy that plays tables turns them on, and tables include snapshots. */
export function featuresOf(options: Options, chosen?: PolicyChoice): Pick<Options, 'snapshots' | 'tables'> {
  return options.tables || chosen?.entry.needs?.tables ? { snapshots: true, tables: true } : {};
}

function checkValues(command: CommandName, given: Record<string, unknown>): Options {
  const options: Record<string, unknown> = {};
  for (const { name, formerly, takes, required } of rowsOf(command)) {
    const spelling = formerly && given[name] === undefined ? formerly : name;
    const value = given[spelling] ?? undefined;
    if (value !== undefined) options[name] = takes ? takes[1].check(flagOf(spelling), value) : value;
    else if (required)
      throw new InputError(`required option '${flagOf(name)} <${takes?.[0]}>' not specified`);
  }
  return options;
}

function targetOf(command: CommandName, { driver, device = 'model' }: Options): Facts['target'] {
  if (driver !== undefined) return 'driver';
  if (!rowOf(command, 'latency').commands.includes(command)) return 'simulation';
  return ENGINES.includes(device as never) ? 'emulated' : 'board';
}

/** A sweep has many, and checks each of its runs. */
function policyOf(command: CommandName, options: Options, warnings: string[]): PolicyChoice | undefined {
  const { commands, takes } = rowOf(command, 'policy');
  if (!commands.includes(command) || takes?.[1].isList) return undefined;
  return choosePolicy(optionsIn('policy', options), (message) => warnings.push(message));
}

function pathsOf(command: CommandName, options: Options, kind: Row['file']): string[] {
  return rowsOf(command)
    .flatMap(({ name, file }): unknown[] => (file === kind ? [options[name]].flat() : []))
    .filter((path) => typeof path === 'string');
}
