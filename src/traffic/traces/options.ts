import { InputError } from '../../support/errors.js';

export const DEFAULTS = { cellBytes: 64, matrixSlots: 10_000, maxPacketBytes: 1_000_000, seed: 1 };

/** The formats that `--trace-format` can name. A capture always names itself. */
export const TEXT_FORMATS = [
  'slot-csv',
  'packet-csv',
  'flow-csv',
  'coflow',
  'sincronia',
  'ns3',
  'ns3-rdma',
  'htsim',
  'opera',
  'cdf',
  'matrix',
  'matrix-series',
] as const;
export type TextFormat = (typeof TEXT_FORMATS)[number];
export type TraceFormat = 'pcap' | 'pcapng' | TextFormat;

export const UNITS_PER_SECOND = { s: 1, ms: 1e3, us: 1e6, ns: 1e9, ps: 1e12 };
export type TimeUnit = keyof typeof UNITS_PER_SECOND;
export const TIME_UNITS = Object.keys(UNITS_PER_SECOND) as TimeUnit[];

export const ASSIGNMENTS = ['hash', 'balanced'] as const;
export const ADDRESSES = ['outer', 'inner'] as const;

export interface TraceOptions {
  /** A path, an http(s) URL, or `-` for standard input. */
  trace?: string;
  /** Overrides the format found from a text file's content. */
  traceFormat?: TextFormat;
  /** Says which columns of a table are which, as in `time=start,src=2,dst=3,bytes=octets`. */
  columns?: string;
  /** The SHA-256 that the file must have, in hex. */
  sha256?: string;
  /** Defaults to the count that the file declares or uses, and otherwise to 8. */
  ports?: number;
  /** Time is scaled so that the busiest port carries this. Defaults to 1 - 1/ports. */
  load?: number;
  /** Bits a second on each port: plays the trace in real time, unscaled. */
  lineRate?: number;
  cellBytes?: number;
  /** Plays records from this time on: seconds after the first record, or a slot of a slot trace. */
  from?: number;
  /** Plays records before this time. */
  until?: number;
  /** The unit of times in a text file that does not state one. */
  timeUnit?: TimeUnit;
  /** A file that gives hosts and CIDR prefixes their ports. */
  hostMap?: string;
  /** How hosts get ports, without a map or numbers that fit. Defaults to `hash`. */
  assign?: (typeof ASSIGNMENTS)[number];
  /** Which addresses of a tunnelled packet are its hosts. Defaults to `outer`. */
  addresses?: (typeof ADDRESSES)[number];
  /** The bytes in one unit of a text file's sizes, such as 1460 where they count packets. */
  sizeUnit?: number;
  /** The size of flows that an htsim file leaves unset. */
  flowBytes?: number;
  /** How long each matrix of a series lasts. */
  matrixSlots?: number;
  /** A capture with a longer packet is refused as corrupt. */
  maxPacketBytes?: number;
  /** Seeds the generators: a flow-size CDF or a traffic matrix. */
  seed?: number;
  /** The length of the run, if it has one. It is used only to warn of a run too short for a CDF's flows. */
  slots?: number;
}

export interface ReplayOptions extends TraceOptions {
  /** A capture's packets are to cross as frames, so they go where a bridge would send them. */
  bridged?: boolean;
}

export interface TraceHooks {
  warn?(message: string): void;
  /** Bytes downloaded or read so far, and of how many if that is known. */
  progress?(done: number, total?: number): void;
}

/** The options with their defaults and hooks filled in. */
export interface Settings extends Omit<ReplayOptions, keyof typeof DEFAULTS>, Required<TraceHooks> {
  trace: string;
  cellBytes: number;
  matrixSlots: number;
  maxPacketBytes: number;
  seed: number;
  /** False if the trace is only to be described. */
  willPlay: boolean;
}

export function settingsOf(options: ReplayOptions, hooks: TraceHooks, willPlay: boolean): Settings {
  const { trace } = options;
  if (!trace) throw new InputError('--trace needs a file, a URL, or - for standard input');
  return {
    ...options,
    trace,
    willPlay,
    cellBytes: options.cellBytes ?? DEFAULTS.cellBytes,
    matrixSlots: options.matrixSlots ?? DEFAULTS.matrixSlots,
    maxPacketBytes: options.maxPacketBytes ?? DEFAULTS.maxPacketBytes,
    seed: options.seed ?? DEFAULTS.seed,
    warn: (message) => hooks.warn?.(message),
    progress: (done, total) => hooks.progress?.(done, total),
  };
}
