import { InputError } from '../../support/errors.js';
import type { OutputFiles } from '../../support/output-file.js';
import type { Transfers } from '../../traffic/traces/transfers.js';
import { CompletionLog } from './completion-log.js';
import { CompletionTracker } from './completion-tracker.js';

export type { CompletionTracker };

interface CompletionSetup {
  ports: number;
  warmup: number;
  /** Absent if the traffic is single cells. */
  transfers?: Transfers;
  /** The file of `--completions`. */
  path?: string;
}

/** The observer that times a run's packets or flows, if it has any. */
export function trackCompletions(
  { ports, warmup, transfers, path }: CompletionSetup,
  files?: OutputFiles,
): CompletionTracker | undefined {
  if (transfers) {
    const log = path === undefined ? undefined : new CompletionLog(path, transfers, files);
    return new CompletionTracker(transfers, ports, warmup, log);
  }
  if (path === undefined) return undefined;
  throw new InputError(
    '--completions needs packets or flows, and this traffic is single cells; give --trace a capture, a flow file or a flow-size CDF',
  );
}
