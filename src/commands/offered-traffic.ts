import { DEFAULT_PORTS, defaultLoad } from '../switch/ports.js';
import type { Traffic } from '../switch/traffic.js';
import { OnboardTraffic } from '../traffic/onboard.js';
import { createPattern, EVEN_PATTERNS, type Pattern } from '../traffic/patterns.js';
import { openTraceTraffic, type TraceSummary } from '../traffic/traces/index.js';
import type { TraceOptions } from '../traffic/traces/options.js';
import type { Transfers } from '../traffic/traces/transfers.js';
import type { RunHooks } from './hooks.js';
import type { SOURCES } from './options/table.js';

export type Source = (typeof SOURCES)[number];

/** The traffic of a run, not yet opened. A trace may still choose the ports and the load. */
export interface TrafficChoice {
  readonly source: Source;
  readonly seed: number;
  readonly ports?: number;
  readonly load?: number;
  readonly pattern: Pattern;
  readonly burst?: number;
  /** In place of the pattern. */
  readonly trace?: TraceOptions;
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

export async function openTraffic(choice: TrafficChoice, hooks: RunHooks = {}): Promise<OfferedTraffic> {
  if (choice.trace) {
    const traceHooks = { warn: hooks.warn, progress: hooks.readProgress };
    const bridged = choice.source === 'packets';
    const opened = await openTraceTraffic({ ...choice.trace, ports: choice.ports, bridged }, traceHooks);
    // Packets that enter as frames become cells later than the trace has them, so their times would be wrong.
    return { name: 'trace', ...opened, ...(bridged && { transfers: undefined }) };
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
