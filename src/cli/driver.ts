import { Worker } from 'node:worker_threads';
import type { DriverRunResult } from '../commands/device/run-driver.js';
import { pulse } from '../control/driver/pulse.js';
import { RunError } from '../support/errors.js';
import { counted, formatNumber } from '../support/format.js';
import { warn } from './output.js';
import { describeSimulation } from './summary.js';

const LINGER_MS = 500;

export function describeDriverRun(result: DriverRunResult): string | undefined {
  const { name, slotRate, seconds, changes, late, worstLateMs, readBack } = result.driver;
  // A driver that never started leaves nothing to summarize.
  if (changes === 0 && result.failure !== undefined) return undefined;
  const span = `${formatNumber(seconds, 3)} s`;
  const timing =
    slotRate === null
      ? `lockstep, ${span}; --slot-rate would keep time`
      : `real time at ${formatNumber(slotRate)} slots/s, ${span}, ${counted(late, 'change')} late ` +
        `(worst delay ${formatNumber(worstLateMs, 2)} ms)`;
  return describeSimulation(result, [
    ['timing', timing],
    ['driver', `${name} set ${counted(changes, 'matching')}`],
    ['', `${describeReading(readBack, changes)}: the queues and delays are the host's own`],
  ]);
}

function describeReading(readBack: number | null, changes: number): string {
  if (readBack === null) return 'nothing was read back';
  return `${readBack === changes ? 'each' : formatNumber(readBack)} read back as set, but no cell was seen`;
}

/**
 * An error that a driver leaves unhandled, as from a socket, stops `work` and not the process. So does an endless
 * loop. The switch is then opened.
 */
export async function containDriver<T>(
  interrupt: AbortSignal,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const { describeFailure } = await import('../scheduling/policies/user/module.js');
  const stop = new AbortController();
  if (interrupt.aborted) stop.abort();
  interrupt.addEventListener('abort', () => stop.abort());
  let running = true;
  const contain = (error: unknown): void => {
    const message = `the driver left an error unhandled: ${describeFailure(error)}`;
    if (running && !stop.signal.aborted) stop.abort(new RunError(message));
    else warn(message);
    process.exitCode = 1;
  };
  process.on('uncaughtException', contain).on('unhandledRejection', contain);
  // A debugger's breakpoint would look like a loop.
  if (process.features.inspector && (await import('node:inspector')).url() === undefined) {
    new Worker(new URL('./loop-breaker.js', import.meta.url), { workerData: pulse, execArgv: [] }).unref();
  }
  try {
    return await work(stop.signal);
  } finally {
    running = false;
  }
}

/** A driver may leave a socket or a timer behind, above all one that hung. That must not hold up the exit. */
export function exitDespiteDriver(): void {
  setTimeout(() => process.stdout.write('', () => process.exit()), LINGER_MS).unref();
}
