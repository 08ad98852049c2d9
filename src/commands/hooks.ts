import type { FrameFigures } from '../hardware/packets/frame-figures.js';

export interface RunHooks {
  warn?(message: string): void;
  /** News that is not a warning, such as that the Verilog is being compiled. */
  notify?(message: string): void;
  /** Ends the run early, with the results so far. */
  signal?: AbortSignal;
  /** Slots done so far, and of how many if that is known. */
  progress?(done: number, total?: number): void;
  /** The same in bytes, while a trace is read. */
  readProgress?(done: number, total?: number): void;
}

export interface DeviceHooks extends RunHooks {
  /** Called as the run starts, with a function that looks at it. */
  watch?(look: () => RunView): void;
}

/** A run as it stands. The counts are those of the device's last status; a driver has none of the optional ones. */
export interface RunView {
  ports: number;
  slot: number;
  /** Of a policy that has phases. */
  phase?: string;
  /** As of the last slot that the host knows them for, indexed by `input * ports + output`. */
  lengths: Int32Array;
  served: number;
  fifoLevel: number;
  fifoWords: number;
  underruns: number;
  arrived?: number;
  dropped?: number;
  /** With tables. */
  coastedSlots?: number;
  retransmits?: number;
  damagedLines?: number;
  /** With `--source packets`. */
  frames?: FrameFigures;
  /** With `--reconnect`: the times that the device was found again. */
  reconnects?: number;
  /** Why the device is being waited for, if it is. */
  lost?: string;
}
