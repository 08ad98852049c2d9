import { existsSync } from 'node:fs';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { currentName, type OptionsOf, rowsOf } from '../commands/options/lookup.js';
import { movePaths } from '../commands/options/repeat.js';
import { type CommandName, GROUPS, type Row } from '../commands/options/row.js';
import { InputError } from '../support/errors.js';
import { flagOf } from '../support/format.js';
import { packagePath } from '../support/package.js';
import { notify, warn } from './output.js';
import { superviseUserCode } from './supervisor.js';

interface Definition<C extends CommandName> {
  description: string;
  /** What the help ends with. */
  examples: string;
  /** An option that the command takes as its argument, and not as a flag. */
  asArgument?: string;
  /** `options` are parsed, and merged with those of `--config`. They are not yet checked. */
  action(options: OptionsOf<C>, args: string[]): Promise<void> | void;
}

/** Adds a command, with the flags that the table of options gives it. */
export function addCommand<C extends CommandName>(
  parent: Command,
  name: C,
  { description, examples, asArgument, action }: Definition<C>,
): Command {
  const command = parent
    .command(name.split(' ').at(-1) as string)
    .description(description)
    .addHelpText('after', examples);
  for (const row of rowsOf(name)) {
    if (row.name !== asArgument) command.addOption(flagFor(row.name, row));
    if (row.formerly) command.addOption(flagFor(row.formerly, row).hideHelp());
  }
  return command.action(async () => {
    const options = await withConfig(name, command.opts());
    const args = [...command.args];
    for (const row of rowsOf(name).filter(({ file }) => file === 'input' || file === 'policy')) {
      if (row.name === asArgument) args[0] = movePaths(row, args[0], findSample) as string;
      else if (row.name in options) options[row.name] = movePaths(row, options[row.name], findSample);
    }
    await superviseUserCode(asArgument ? { ...options, [asArgument]: args[0] } : options);
    await action(options as OptionsOf<C>, args);
  });
}

/** The docs name the samples as a clone has them. Anywhere else, such a path means the package's own. */
function findSample(path: string): string {
  if (!/^(fixtures|examples)\//.test(path) || existsSync(path) || !existsSync(packagePath(path))) return path;
  if (!process.channel) notify(`${path} is not here, so the one that came with xbarctl is used`);
  return packagePath(path);
}

function flagFor(name: string, row: Row): Option {
  const { takes, help, group } = row;
  const usual = describeDefault(row);
  const flag = new Option(
    flagOf(name) + (takes ? ` <${takes[0]}>` : ''),
    usual ? `${help} (${usual})` : help,
  );
  if (group) flag.helpGroup(`${GROUPS[group]}:`);
  if (!takes) return flag;
  return flag.argParser((text: string, earlier: unknown) => {
    try {
      return takes[1].parse(text, earlier);
    } catch (error) {
      throw error instanceof InputError ? new InvalidArgumentError(error.message) : error;
    }
  });
}

export function describeDefault({ required, defaultText, default: value }: Row): string | undefined {
  if (required) return 'required';
  const text = defaultText ?? value;
  return text === undefined ? undefined : `default: ${text}`;
}

async function withConfig(
  command: CommandName,
  flags: Record<string, unknown>,
): Promise<Record<string, unknown>> {
  if (typeof flags.config !== 'string') return flags;
  const { readConfig } = await import('../commands/options/config.js');
  // A supervised child reads the file again, and its parent has already warned.
  const stored = readConfig(command, flags.config, process.channel ? () => {} : warn);
  for (const name of Object.keys(flags)) delete stored[currentName(name) as string];
  return { ...stored, ...flags };
}
