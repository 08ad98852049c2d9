import { RunError } from '../../../support/errors.js';
import type { Link } from '../../../wire/link/link.js';
import { Command } from '../../../wire/protocol/commands.js';
import type { Identity } from '../../../wire/protocol/reports.js';
import { Connection } from '../connection.js';
import { handshake } from '../handshake.js';
import { Refusal } from '../refusal.js';
import { compareClocks, paceOf } from '../verify/clocks.js';
import { settingsIn } from '../verify/settings.js';
import { type Trial, trialsFor } from './trials.js';
import { Witness } from './witness.js';

export interface Check {
  name: string;
  /** `absent` is for an optional part that the device does not announce, or whose command it refuses. */
  result: 'passed' | 'failed' | 'absent';
  /** What went wrong, or null unless it failed. */
  failure: string | null;
  /** The line at fault, if there is one: a command that the device would not take, or a wrong report. */
  line: string | null;
}

type Outcome = Omit<Check, 'name'>;

/** Goes through every check, whatever became of those before. Each starts with a hello of its own. */
export async function selfTest(link: Link, identity: Identity): Promise<Check[]> {
  const checks: Check[] = [];
  const passed = (name: string): boolean =>
    checks.some((check) => check.name === name && check.result === 'passed');
  for (const trial of trialsFor(identity, passed)) {
    const nonce = (identity.nonce + 1 + checks.length) >>> 0;
    const witness = new Witness(trial.rough ? roughened(link) : link, nonce);
    checks.push({ name: trial.name, ...(await attempt(trial, witness, nonce)) });
  }
  return checks;
}

async function attempt({ run, timed }: Trial, witness: Witness, nonce: number): Promise<Outcome> {
  if (!run) return { result: 'absent', failure: null, line: null };
  try {
    const identity = await handshake(witness.port, nonce);
    const finding = await run(new Connection(witness.port, identity));
    if (finding) return failed(finding.message, witness.lineOf(finding));
    return (timed && wrongClocks(witness, identity)) || { result: 'passed', failure: null, line: null };
  } catch (error) {
    if (!(error instanceof RunError)) throw error;
    const line = witness.suspect;
    const isAbsent = error instanceof Refusal && error.isOptional;
    return isAbsent ? { result: 'absent', failure: null, line } : failed(error.message, line);
  }
}

function wrongClocks({ port, commands, statuses }: Witness, identity: Identity): Outcome | undefined {
  const { name } = port.link;
  const pace = paceOf(identity, settingsIn(commands));
  for (const { status, line } of statuses) {
    const cause = compareClocks(status, pace);
    if (cause) return failed(`${name} does not keep the time that it announced: ${cause}`, line);
    if (pace.timerStep > 0 && status.waits > 0)
      return failed(`${name} missed slots whose word it held`, line);
  }
  return undefined;
}

function failed(failure: string, line: string | null): Outcome {
  return { result: 'failed', failure, line };
}

/** Sends every word twice. The first time, every fourth loses its cells, so that its CRC no longer fits. */
function roughened(link: Link): Link {
  const seen = new Set<string>();
  const roughen = (line: string): string => {
    if (!line.startsWith(Command.word)) return line;
    const isDamaged = !seen.has(line) && seen.add(line).size % 4 === 0;
    return isDamaged ? line.replace(/[a-z]/g, '') : `${line}\n${line}`;
  };
  return {
    name: link.name,
    now: () => link.now(),
    write: (text) => link.write(text.split('\n').map(roughen).join('\n')),
    read: (deadline) => link.read(deadline),
    close: () => link.close(),
  };
}
