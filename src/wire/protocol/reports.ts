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
}

export interface SnapshotColumn extends Omit<QueueLengths, 'kind'> {
  kind: 'snapshot column';
  snapshot: number;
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
  unwrapped.lateSlot = unwrapped.slot - ((status.slot - status.lateSlot) >>> 0);
  return unwrapped;
}
