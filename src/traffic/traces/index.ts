import { InputError } from '../../support/errors.js';
import { defaultLoad } from '../../switch/ports.js';
import type { Traffic } from '../../switch/traffic.js';
import type { FrameStore } from './capture/frame-store.js';
import { shortRunWarning } from './cdf-run-length.js';
import { infoOf, type TraceInfo } from './info.js';
import {
  type ReplayOptions,
  type Settings,
  settingsOf,
  type TraceHooks,
  type TraceOptions,
} from './options.js';
import { stzWarning } from './stz-fit.js';
import type { TraceSummary } from './summary.js';
import type { Transfers } from './transfers.js';
import { unusedFlags } from './unused-options.js';
import type { Workload } from './workload.js';

export type { TraceHooks, TraceInfo, TraceOptions, TraceSummary };

export interface TraceTraffic {
  traffic: Traffic;
  ports: number;
  /**
   * The load to size a policy for: the one given, or the default that time was scaled to. For a trace that
   * plays at its own pace it is the busiest port's, but at most 1 - 1/ports; `summary` has the true figure.
   */
  load: number;
  summary: TraceSummary;
  /** True for a generator that never ends, so the run needs a length. */
  endless: boolean;
  /** Absent where cells stand alone: in a slot trace or a matrix. */
  transfers?: Transfers;
  /** A warning, to show if the policy is plain `stz`. */
  unevenForStz?: string;
  /** Frees the temporary file of a large trace. */
  close(): void;
}

/** Reads a trace of any format and readies it for the slot engine. A capture's frames go to `frames`. */
export async function openTraceTraffic(
  options: ReplayOptions,
  hooks: TraceHooks = {},
  frames?: FrameStore,
): Promise<TraceTraffic> {
  const workload = await read(options, settingsOf(options, hooks, true), frames);
  const { summary, refusal, transfers, close } = workload;
  const { ports, busiestLoad } = summary;
  const load = options.load ?? workload.scaledTo ?? Math.min(busiestLoad, defaultLoad(ports));
  try {
    if (refusal) throw new InputError(refusal);
    const short = transfers && options.slots && shortRunWarning(transfers, options.slots);
    if (short) hooks.warn?.(short);
    return {
      traffic: workload.play(),
      ports,
      load,
      summary,
      endless: summary.slots === null,
      transfers,
      unevenForStz: stzWarning(workload, load),
      close,
    };
  } catch (error) {
    close();
    throw error;
  }
}

/** Reads a trace and says what it holds, even if it cannot be played. */
export async function describeTrace(options: TraceOptions, hooks: TraceHooks = {}): Promise<TraceInfo> {
  const workload = await read(options, settingsOf(options, hooks, false));
  workload.close();
  if (workload.refusal) hooks.warn?.(workload.refusal);
  return infoOf(workload, options);
}

/** The readers load on first use, so that commands without a trace start fast. */
async function read(options: TraceOptions, settings: Settings, frames?: FrameStore): Promise<Workload> {
  const { readTrace } = await import('./read-trace.js');
  const workload = await readTrace(settings, frames);
  const { summary } = workload;
  for (const flag of unusedFlags(options, summary))
    settings.warn(`${flag} has no effect on a ${summary.format} file`);
  return workload;
}
