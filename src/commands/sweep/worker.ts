import { parentPort } from 'node:worker_threads';
import { InputError } from '../../support/errors.js';
import { resolve } from '../options/resolve.js';
import { simulateJob } from '../simulate.js';
import { checkUnchanged } from './fingerprint.js';
import { type Row, rowOf } from './row.js';
import { optionsOf, type Run } from './runs.js';

export type WorkerMessage = { share: number } | { warning: string } | { row: Row } | { refusal: string };

const send = (message: WorkerMessage): void => parentPort?.postMessage(message);

parentPort?.on('message', async (run: Run) => {
  try {
    await checkUnchanged(run.files);
    const result = await simulateJob(resolve('simulate', optionsOf(run)), {
      warn: (warning) => send({ warning }),
      progress: (done, total) => send({ share: total ? done / total : 0 }),
    });
    send({ row: rowOf(run.policy, result) });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    send({ refusal: error.message });
  }
});
