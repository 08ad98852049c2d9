import { unseal } from './checksum.js';

/** The answer to a hello. Its first two fields keep their places in every version of the protocol. */
export interface Identity {
  kind: 'identity';
  version: number;
  nonce: number;
  ports: number;
  clockHz: number;
  baud: number;
  fifoWords: number;
  voqCapacity: number;
  /** Without the guard time. */
  slotClocks: number;
  /** The last so many can be asked for again. 0 on a device without snapshots. */
  snapshotsKept: number;
  /** In place of `slotClocks` while fill is on. 0 on a device without fill. */
  fillSlotClocks: number;
  /** The clocks that the ingress pins get to answer for each output. */
  ingressClocks: number;
  /** Half the period of the shift clock. */
  shiftClocks: number;
  /** The clocks that its packet fabric needs for a cell. 0 on a device without one. */
  cellClocks: number;
  /** A snapshot counts each VOQ's arrivals modulo 2 to this power. 0 on a device without tables. */
  arrivalBits: number;
}

/** The counts that a run's cells and schedule alone decide. On the wire they wrap at 2^32. */
export interface Counts {
  arrived: number;
  served: number;
  dropped: number;
  digest: number;
}

export interface Status extends Counts {
  kind: 'status';
  nextSeq: number;
  fifoLevel: number;
  /** False from a reset until a hello. */
  greeted: boolean;
  running: boolean;
  /** Something was lost since the last line that the device accepted. */
  gap: boolean;
  /** An intact line made no sense, such as a word that is not a matching. */
  refused: boolean;
  /** The watchdog has opened the crosspoints during this run. */
  tripped: boolean;
  /** Lines of a snapshot are still to come. */
  sending: boolean;
  /** The tag of the last poll. */
  echo: number;
  slot: number;
  cycle: number;
  /** Clocks without a word in lockstep; underruns in real time. */
  waits: number;
  lateSlot: number;
  /** While snapshots are on. */
  queueSum?: bigint;
  /** While tables are on: the slots, among `slot`, that played a table on because nothing else had come. */
  coasted?: number;
}

export interface QueueLengths {
  kind: 'queues';
  output: number;
  /** For each input. */
  lengths: number[];
}

export interface LoggedArrivals {
  kind: 'arrivals';
  /** Modulo `ARRIVAL_SLOT_MODULUS`. */
  slot: number;
  /** For each output, the set of inputs that got a cell for it. */
  cells: number[];
}

/** The counts that are frozen with a snapshot. */
export interface SnapshotCounts extends Omit<Counts, 'digest'> {
  kind: 'snapshot counts';
  /** Modulo `SNAPSHOT_MODULUS`. */
  snapshot: number;
  slot: number;
  /** Over the slots run, the cells queued at the start of each. It wraps at 2^64. */
  queueSum: bigint;
  /** While tables are on: the slots, among `slot`, in which the device coasted. */
  coasted?: number;
}

export interface SnapshotColumn extends Omit<QueueLengths, 'kind'> {
  kind: 'snapshot column';
  snapshot: number;
  /** While tables are on: for each input, the cells that arrived since the snapshot before, dropped or not. */
  arrivals?: number[];
}

/** What a packet fabric has counted, in the order of the protocol's `N` line. */
export interface FrameCountsReport {
  kind: 'frame counts';
  values: number[];
}

/** One line from the device. */
export type Report =
  Identity | Status | QueueLengths | LoggedArrivals | SnapshotCounts | SnapshotColumn | FrameCountsReport;

export const ARRIVAL_SLOT_MODULUS = 0x10000;
export const SNAPSHOT_MODULUS = 0x10000;
export const STATUS_BYTES = 101;
/** After a status, the device starts no other for this many byte times. */
export const STATUS_GAP_BYTES = 256;

/** The number nearest to `near` whose low 32 bits are `count`. */
export function unwrap(count: number, near: number): number {
  return near + ((count - near) | 0);
}

/** Carries a status's clock and counts on past 2^32, given the one before it. */
export function unwrapStatus(status: Status, previous: Status | undefined): Status {
  if (!previous) return status;
  const unwrapped = { ...status };
  for (const name of ['slot', 'cycle', 'waits', 'arrived', 'served', 'dropped'] as const) {
    unwrapped[name] = unwrap(status[name], previous[name]);
  }
  if (status.coasted !== undefined) unwrapped.coasted = unwrap(status.coasted, previous.coasted ?? 0);
  unwrapped.lateSlot = unwrapped.slot - ((status.slot - status.lateSlot) >>> 0);
  return unwrapped;
}

const STATUS_FIELDS = 10;

/** Undefined for a damaged line. `ports` comes from the identity, and is needed for the other kinds. */
export function decodeReport(line: string, ports = 0): Report | undefined {
  const [type, ...texts] = unseal(line)?.split(' ') ?? [];
  const fields = texts.map(fromHex);
  if (type === 'I') return identity(fields);
  if (type === 'S' && fields.length >= STATUS_FIELDS && fields.every(Number.isInteger)) return status(fields);
  if (type === 'Q' && fields.length === ports + 1 && fields[0] < ports) {
    return { kind: 'queues', output: fields[0], lengths: fields.slice(1) };
  }
  if (type === 'C' && fields.length >= 7 && fields.every(Number.isInteger)) {
    const [snapshot, slot, arrived, served, dropped, high, low, coasted] = fields;
    const counts = { slot, arrived, served, dropped, queueSum: join(high, low) };
    return {
      kind: 'snapshot counts',
      snapshot,
      ...counts,
      ...(coasted !== undefined && { coasted }),
    };
  }
  if (type === 'V' && [ports + 2, 2 * ports + 2].includes(fields.length) && fields[1] < ports) {
    const [snapshot, output, ...lengths] = fields;
    const arrivals = lengths.splice(ports);
    return { kind: 'snapshot column', snapshot, output, lengths, ...(arrivals.length > 0 && { arrivals }) };
  }
  if (type === 'N' && fields.length >= 8) return { kind: 'frame counts', values: fields };
  const digits = Math.ceil(ports / 4);
  if (type === 'A' && texts[1]?.length === ports * digits) {
    const cells = Array.from({ length: ports }, (_, k) =>
      fromHex(texts[1].slice(k * digits, (k + 1) * digits)),
    );
    return { kind: 'arrivals', slot: fields[0], cells };
  }
  return undefined;
}

function fromHex(text: string): number {
  return Number.parseInt(text, 16);
}

function join(high: number, low: number): bigint {
  return (BigInt(high) << 32n) | BigInt(low);
}

function identity(fields: number[]): Identity {
  const [version, nonce, ports, clockHz, baud, fifoWords, voqCapacity, slotClocks, ...more] = fields;
  // A device with no build options leaves their fields out.
  const [snapshotsKept = 0, fillSlotClocks = 0, ingressClocks = 1, shiftClocks = 1, cellClocks = 0] = more;
  const [arrivalBits = 0] = more.slice(5);
  const options = { snapshotsKept, fillSlotClocks, ingressClocks, shiftClocks, cellClocks };
  return {
    kind: 'identity',
    version,
    nonce,
    ports,
    clockHz,
    baud,
    fifoWords,
    voqCapacity,
    slotClocks,
    ...options,
    arrivalBits,
  };
}

function status(fields: number[]): Status {
  const [window, state, slot, cycle, arrived, served, dropped, waits, lateSlot, digest, high, low, coasted] =
    fields;
  const flag = (bit: number): boolean => ((state >>> (16 + bit)) & 1) === 1;
  return {
    kind: 'status',
    nextSeq: window >>> 16,
    fifoLevel: window & 0xffff,
    greeted: flag(0),
    running: flag(1),
    gap: flag(2),
    refused: flag(3),
    tripped: flag(4),
    sending: flag(5),
    echo: state & 0xffff,
    slot,
    cycle,
    arrived,
    served,
    dropped,
    waits,
    lateSlot,
    digest,
    queueSum: low === undefined ? undefined : join(high, low),
    ...(coasted !== undefined && { coasted }),
  };
}
