import { fork, type StdioOptions } from 'node:child_process';
import { once } from 'node:events';
import { policyFileOf } from '../scheduling/policies/variant.js';
import { STOP_SIGNALS } from './interrupt.js';
import { notify } from './output.js';

const SUPERVISED = 'XBARCTL_SUPERVISED';
const PATIENCE_MS = 3000;

/**
 * Node hears a signal only between two turns of its event loop, so a user's module that never returns
 * would make the command deaf to Ctrl-C. Such a command therefore runs in a child process, which this one
 * can kill. In the parent this never returns.
 */
export async function superviseUserCode({ policy, driver }: Record<string, unknown>): Promise<void> {
  if (process.env[SUPERVISED] && process.channel) {
    answerSupervisor();
    return;
  }
  const module = (typeof policy === 'string' && policyFileOf(policy)) || driver;
  // A debugger must find the user's code in the process that it is attached to.
  const debugged = process.execArgv.some((flag) => flag.startsWith('--inspect'));
  if (typeof module === 'string' && !debugged) await supervise(module, driver !== undefined);
}

async function supervise(module: string, hasDriver: boolean): Promise<never> {
  const args = process.argv.slice(2);
  const child = fork(process.argv[1], args, {
    // Node would take a callback that loop-breaker.ts has broken off for a fault of its own.
    execArgv: [...process.execArgv, ...(hasDriver ? ['--no-force-async-hooks-checks'] : [])],
    stdio: inheritedFiles(args),
    env: { ...process.env, [SUPERVISED]: '1' },
  });
  let deadline: NodeJS.Timeout | undefined;
  const giveUp = (): void => {
    child.kill('SIGKILL');
    notify(
      `error: ${module} did not return within ${PATIENCE_MS / 1000} s of the interrupt, so the run was ended ` +
        `without results${hasDriver ? '; the driver was not told to open the crosspoints' : ''}`,
    );
    process.exit(1);
  };
  const passOn = (signal: NodeJS.Signals): void => {
    // On Windows a sent signal kills outright, and the console has already told the child.
    if (process.platform !== 'win32') child.kill(signal);
    child.send('are you there?', () => {});
    deadline ??= setTimeout(giveUp, PATIENCE_MS);
  };
  for (const signal of STOP_SIGNALS) process.on(signal, passOn);
  child.on('message', () => {
    clearTimeout(deadline);
    deadline = undefined;
  });

  const [code, signal] = await once(child, 'exit');
  for (const signal of STOP_SIGNALS) process.off(signal, passOn);
  if (signal) process.kill(process.pid, signal);
  process.exit(code ?? 1);
}

function answerSupervisor(): void {
  process.on('message', () => process.send?.('yes'));
  // The supervisor was killed outright.
  process.on('disconnect', () => process.kill(process.pid, 'SIGTERM'));
  process.channel?.unref();
}

/** The three standard files, those that a shell's `<(command)` names, and a channel to the child. */
function inheritedFiles(args: string[]): StdioOptions {
  const named = args
    .flatMap((arg) => /\/(?:dev|proc\/self)\/fd\/(\d{1,3})$/.exec(arg)?.[1] ?? [])
    .map(Number);
  const passed = [0, 1, 2, ...named];
  const files = Array.from({ length: Math.max(...passed) + 1 }, (_, file) =>
    passed.includes(file) ? file : ('ignore' as const),
  );
  return [...files, 'ipc'];
}
