import { checkChoice, checkRange, checkWhole } from '../support/checks.js';
import { InputError } from '../support/errors.js';
import { flagOf } from '../support/format.js';
import { keysOf, pick } from '../support/pick.js';
import { DEFAULT_PORTS, defaultLoad, MAX_PORTS } from '../switch/ports.js';
import type { Traffic } from '../switch/traffic.js';
import { OnboardTraffic } from '../traffic/onboard.js';
import { createPattern, EVEN_PATTERNS, PATTERNS, type Pattern } from '../traffic/patterns.js';
import { openTraceTraffic, type TraceSummary } from '../traffic/traces/index.js';
import { TRACE_OPTIONS, type TraceOptions } from '../traffic/traces/options.js';
import type { Transfers } from '../traffic/traces/transfers.js';
import type { RunHooks } from './hooks.js';

export const SOURCES = ['host', 'onboard', 'ports', 'packets'] as const;
export type Source = (typeof SOURCES)[number];

export const DEFAULT_SEED = 1;
const MAX_ONBOARD_PORTS = 32;
const SHARED_WITH_PATTERNS = ['ports', 'load', 'seed', 'slots'];

export interface TrafficOptions extends TraceOptions {
  /** Defaults to `bernoulli`, the paper's arrivals. */
  traffic?: Pattern;
  /** The mean cells in a burst of `bursty` traffic. Defaults to 16. */
  burst?: number;
  /** Where a device's cells come from. Defaults to `host`. */
  source?: Source;
}

export const TRAFFIC_OPTIONS = [
  ...TRACE_OPTIONS,
  ...keysOf<Omit<TrafficOptions, keyof TraceOptions>>({ traffic: true, burst: true, source: true }),
];

/** The traffic of a run, checked but not yet opened. A trace may still choose the ports and the load. */
export interface TrafficChoice {
  source: Exclude<Source, 'packets'>;
  seed: number;
  ports?: number;
  load?: number;
  pattern: Pattern;
  burst?: number;
  /** In place of the pattern. */
  trace?: TraceOptions;
  /** The packets enter as frames, so their cells come later than the trace has them. */
  asFrames?: boolean;
  /** The files that it reads. */
  inputs: (string | undefined)[];
}

/** A trace, a pattern or the device's own generator, in one shape. */
export interface OfferedTraffic {
  /** A pattern's name, or `trace`. */
  name: string;
  traffic: Traffic;
  ports: number;
  load: number;
  endless: boolean;
  summary?: TraceSummary;
  /** The packets or flows that the cells belong to. */
  transfers?: Transfers;
  /** A warning, to show if the policy needs even traffic. */
  unevenForStz?: string;
  close?(): void;
}

export function chooseTraffic(options: TrafficOptions, warn?: RunHooks['warn']): TrafficChoice {
  const { ports, load, traffic, burst, trace, hostMap, source = 'host', seed = DEFAULT_SEED } = options;
  if (ports !== undefined) checkWhole('--ports', ports, 2, MAX_PORTS);
  if (load !== undefined) checkRange('--load', load, 1e-6, 1);
  const pattern = checkChoice('--traffic', traffic ?? 'bernoulli', PATTERNS);
  if (burst !== undefined) checkRange('--burst', burst, 1, 1e6);
  checkChoice('--source', source, SOURCES);
  if (source === 'packets') {
    throw new InputError(
      '--source packets is for run; the same cells without their bytes are --source ports',
    );
  }
  checkWhole('--seed', seed, 0, 2 ** 32 - 1);

  if (trace !== undefined && traffic !== undefined)
    throw new InputError('give --trace or --traffic, not both');
  if (source === 'onboard' && (trace !== undefined || pattern !== 'bernoulli')) {
    throw new InputError(
      '--source onboard makes bernoulli traffic only; use --source host for other traffic',
    );
  }
  if (source === 'onboard' && (ports ?? 0) > MAX_ONBOARD_PORTS) {
    throw new InputError(`--source onboard mirrors a device, which has at most ${MAX_ONBOARD_PORTS} ports`);
  }
  if (burst !== undefined && pattern !== 'bursty') warn?.('--burst does nothing without --traffic bursty');
  for (const option of trace === undefined ? TRACE_OPTIONS : []) {
    if (options[option] === undefined || SHARED_WITH_PATTERNS.includes(option)) continue;
    warn?.(`${flagOf(option)} does nothing without --trace`);
  }
  const choice = { source, seed, ports, load, pattern, burst, inputs: [trace, hostMap] };
  return trace === undefined ? choice : { ...choice, trace: pick(options, TRACE_OPTIONS) };
}

export async function openTraffic(choice: TrafficChoice, hooks: RunHooks = {}): Promise<OfferedTraffic> {
  if (choice.trace) {
    const traceHooks = { warn: hooks.warn, progress: hooks.readProgress };
    const opened = await openTraceTraffic({ ...choice.trace, ports: choice.ports }, traceHooks);
    return { name: 'trace', ...opened, ...(choice.asFrames && { transfers: undefined }) };
  }
  const { pattern: name, ports = DEFAULT_PORTS, load = defaultLoad(ports), seed, burst } = choice;
  const traffic =
    choice.source === 'onboard'
      ? new OnboardTraffic(ports, load, seed)
      : createPattern(name, { ports, load, seed, burst });
  const unevenForStz = EVEN_PATTERNS.includes(name)
    ? undefined
    : `${name} traffic is too uneven for stz, which assumes uniform rates; add --fill or choose another --policy`;
  return { name, traffic, ports, load, endless: true, unevenForStz };
}
