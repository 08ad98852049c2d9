import { Worker } from 'node:worker_threads';
import { policyFileOf } from '../../scheduling/policies/variant.js';
import { isVerilog } from '../../scheduling/policies/verilog/design.js';
import { InputError, messageOf, RunError } from '../../support/errors.js';
import { formatNumber } from '../../support/format.js';
import { VERSION } from '../../support/package.js';
import type { SweepFolder } from './folder.js';
import type { Row } from './row.js';
import { describeRun, type Run } from './runs.js';
import type { WorkerMessage } from './worker.js';

export interface SweepHooks {
  warn(message: string): void;
  /** The runs that are saved, of how many, and how far each of those under way has come. */
  progress(done: number, total: number, underWay: number[]): void;
}

/**
 * Does those of `runs` that the folder lacks, `jobs` at a time, and saves each as it ends.
 * A run that fails does not stop the others; the first failure is thrown once they have all ended.
 */
export async function execute(
  runs: Run[],
  folder: SweepFolder,
  jobs: number,
  hooks: SweepHooks,
): Promise<void> {
  const waiting = runs.filter((run) => !folder.load(run, hooks.warn));
  const underWay = new Map<Run, number>();
  const failures = new Map<Run, unknown>();
  let done = runs.length - waiting.length;

  const perform = async (run: Run, lane: Lane): Promise<void> => {
    const warnings: string[] = [];
    const warn = (message: string): void => {
      warnings.push(message);
      hooks.warn(message);
    };
    const progress = (share: number): void => {
      underWay.set(run, share);
      hooks.progress(done, runs.length, [...underWay.values()]);
    };
    progress(0);
    const row = await lane.perform(run, { warn, progress }).catch((error) => void failures.set(run, error));
    underWay.delete(run);
    if (!row) return;
    folder.save(run, { xbarctl: VERSION, warnings, row });
    done++;
  };

  // The lanes share one iterator, so each takes the next run as soon as it is free.
  const queue = waiting.values();
  const work = async (): Promise<void> => {
    const lane = new Lane();
    try {
      for (const run of queue) await perform(run, lane);
    } finally {
      lane.stop();
    }
  };
  await Promise.all(Array.from({ length: jobs }, work));

  const failed = waiting.find((run) => failures.has(run));
  if (!failed) return;
  const cause = failures.get(failed);
  const tally = `${formatNumber(failures.size)} of ${formatNumber(runs.length)} runs failed`;
  const message = `${describeRun(failed)}: ${messageOf(cause)} (${tally}; ${formatNumber(done)} saved in ${folder.path})`;
  throw cause instanceof InputError ? new InputError(message) : new RunError(message);
}

interface LaneHooks {
  warn(message: string): void;
  /** The share of the run that is done, from 0 to 1. */
  progress(share: number): void;
}

/**
 * Does one run after another in a worker thread. A user's module gets a fresh thread for each run, so that
 * nothing it keeps can make a result depend on the runs before it. So does each new policy,
 * since the engine is fastest when it has been compiled for one scheduler.
 */
class Lane {
  private current?: { worker: Worker; policy: string };

  async perform(run: Run, hooks: LaneHooks): Promise<Row> {
    const { policy } = run;
    const file = policyFileOf(policy);
    if (this.current?.policy !== policy || (file && !isVerilog(file))) this.stop();
    this.current ??= { worker: startWorker(), policy };
    try {
      return await ask(this.current.worker, run, hooks);
    } catch (error) {
      this.stop();
      throw error;
    }
  }

  stop(): void {
    void this.current?.worker.terminate();
    this.current = undefined;
  }
}

function startWorker(): Worker {
  // A program given to `node -e` has this flag, with which no file loads.
  const fromString = process.execArgv.some((flag) => flag.startsWith('--input-type'));
  return new Worker(new URL('./worker.js', import.meta.url), fromString ? { execArgv: [] } : {});
}

function ask(worker: Worker, run: Run, hooks: LaneHooks): Promise<Row> {
  return new Promise((resolve, reject) => {
    const hear = (message: WorkerMessage): void => {
      if ('share' in message) hooks.progress(message.share);
      else if ('warning' in message) hooks.warn(message.warning);
      else if ('refusal' in message) reject(new InputError(message.refusal));
      else {
        worker.off('message', hear).off('error', reject).off('exit', quit);
        resolve(message.row);
      }
    };
    const quit = (code: number): void => reject(new RunError(`it exited with code ${code} and no result`));
    worker.on('message', hear).on('error', reject).on('exit', quit).postMessage(run);
  });
}
