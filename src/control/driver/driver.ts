/** Sets a switch that has a protocol of its own. Each method may return a promise. */
export interface Driver {
  /**
   * Joins each output to `inputs[output]`, or opens it for -1. Calls never overlap, unless one has timed out.
   * However the run ends, the last call opens every output.
   */
  set(inputs: number[], change: DriverChange): unknown;
  /**
   * The crosspoints as the switch reports them, in the form of `inputs`. It is called after each `set`, and
   * the run fails if the two differ.
   */
  read?(call: { signal: AbortSignal }): ArrayLike<number> | Promise<ArrayLike<number>>;
  /** Lets go of the switch, after the last `set`. */
  close?(): unknown;
}

export interface DriverChange {
  /** The first slot in which the matching is to carry cells. */
  slot: number;
  /** The call comes this many slots before that, for the switch to move. */
  dark: number;
  /** Aborts when the call has timed out. Pass it on, so that a stale command cannot follow the last one. */
  signal: AbortSignal;
}

export interface DriverSetup {
  ports: number;
  /** `--device`, `--baud` and `--slot-rate`, where they were given. */
  device?: string;
  baud?: number;
  slotRate?: number;
}

/** Called once a run. A driver file has one as its default export, or else the driver itself. */
export type DriverFactory = (setup: DriverSetup) => Driver | Promise<Driver>;
