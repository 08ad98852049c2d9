import { Worker } from 'node:worker_threads';
import { policyFileOf } from '../../scheduling/policies/variant.js';
import { InputError, RunError } from '../../support/errors.js';
import type { Row } from './row.js';
import type { Run } from './runs.js';
import type { WorkerMessage } from './worker.js';

interface LaneHooks {
  warn(message: string): void;
  /** The share of the run that is done, from 0 to 1. */
  progress(share: number): void;
}

/**
 * Does one run after another in a worker thread. A policy file gets a fresh thread for each run, so that
 * nothing its module keeps can make a result depend on the runs before it. So does each new policy,
 * since the engine is fastest when it has been compiled for one scheduler.
 */
export class Lane {
  private current?: { worker: Worker; policy: string };

  async perform(run: Run, hooks: LaneHooks): Promise<Row> {
    const { policy } = run;
    if (this.current?.policy !== policy || policyFileOf(policy)) this.stop();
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
