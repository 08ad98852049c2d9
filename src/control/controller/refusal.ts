import { RunError } from '../../support/errors.js';
import {
  Command,
  decodeCommand,
  type HostLine,
  lineValue,
  SOURCE_CODES,
} from '../../wire/protocol/commands.js';

const GENERATOR = 'a generator of cells, which --source onboard needs';

/** The commands that a device may do without, and what is lost with each. */
const OPTIONAL: Record<string, string> = {
  [Command.timerStep]:
    'a slot timer, which `timing` and --slot-rate need; `run` works in lockstep without one',
  [Command.guard]: 'guard time, which --guard needs',
  [Command.threshold]: GENERATOR,
  [Command.seed]: GENERATOR,
};

/** A device would not take an intact command. `line` is that command as it was sent. */
export class Refusal extends RunError {
  /** The command belongs to a part of the protocol that a device may leave out. */
  readonly isOptional: boolean;

  constructor(name: string, line: string | undefined) {
    const command = decodeCommand(line ?? '');
    const lacking = command && optionalPart(command);
    const refused = line ? `the line ${line}` : 'a line';
    super(`${name} refused ${refused}${lacking ? `, so it lacks ${lacking}` : ' as malformed'}`);
    this.isOptional = lacking !== undefined;
  }
}

function optionalPart(command: HostLine): string | undefined {
  if (command.type !== Command.source) return OPTIONAL[command.type];
  const source = lineValue(command);
  if (source === SOURCE_CODES.host) return undefined;
  return source === SOURCE_CODES.onboard ? GENERATOR : 'ingress pins, which --source ports needs';
}
