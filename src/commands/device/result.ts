import type { Mismatch } from '../../control/controller/mismatch.js';
import type { Gap } from '../../control/controller/reconnector.js';
import type { DeviceSeries, PhaseTiming, UnderrunPlace } from '../../control/controller/telemetry.js';
import type { FrameFigures } from '../../hardware/packets/frame-figures.js';
import type { PartialResult, SimulationResult } from '../result.js';

const CHECKS = {
  departures: 'every departure',
  queues: 'every queue',
  conservation: 'its counts of cells add up',
  visits: 'no VOQ gave more cells than it had visits',
  ports: 'no port gave more than a cell a slot',
  service: 'each VOQ gave the cells that its visits were due',
};

/** The first two need the arrivals. Where the host does not know those, it checks the others at each snapshot. */
export type Check = keyof typeof CHECKS;

export function describeChecks(checks: readonly Check[]): string {
  return new Intl.ListFormat('en').format(checks.map((check) => CHECKS[check]));
}

export interface LinkFigures {
  baud: number;
  bytesSent: number;
  bytesReceived: number;
  /** Lines that were sent again. */
  retransmits: number;
  /** Lines from the device that failed their check. */
  damagedLines: number;
  /** The share of the run in which the wire to the device was busy. */
  utilization: number;
}

/** How well the device and the host kept time. In lockstep nobody has to, and both are null. */
export interface RealTimeFigures {
  /** What the device's clock really ran at, if it fell behind the host's, as an emulator's can. */
  slowClockHz: number | null;
  /** The longest that the host was late to the link while the device ran. Null on `model` and `rtl` too. */
  worstStallMs: number | null;
}

export interface DeviceFigures extends RealTimeFigures {
  name: string;
  clockHz: number;
  fifoWords: number;
  /** The slot rate that was asked for, or null in lockstep. */
  slotRate: number | null;
  /** Clocks from the start of the run to its end. */
  cycles: number;
  /** The slots that the device ran, which leave out any idle stretch that it was spared. */
  slots: number;
  /** By the device's own count. After a failure it may be ahead of the confirmed results. */
  served: number;
  underruns: number;
  /** Slots in which it played its last table on, because the next was late. They count among `slots`. */
  coastedSlots: number;
  /** In lockstep, the share of its clocks in which it waited for the link. Null in real time. */
  waitingShare: number | null;
  /** The first 100 places. */
  underrunsAt: UnderrunPlace[];
  /** Empty in lockstep. */
  phaseTiming: PhaseTiming[];
  /** The host fell silent for so long that the device opened its crosspoints until it was back. */
  watchdogTripped: boolean;
  /** The device passed the `checks` all along, and when its queues were read back at the end. */
  agreed: boolean;
  checks: Check[];
}

/** A run on a device. Its simulation figures cover the slots that the device confirmed. */
export interface RunResult extends SimulationResult {
  link: LinkFigures;
  device: DeviceFigures;
  /** Samples along the run, for plots. */
  deviceSeries: DeviceSeries;
  /** With `--source packets`. */
  frames?: FrameFigures;
  /** With `--reconnect`: the first 1,000 gaps. */
  reconnects?: Gap[];
  mismatch?: Mismatch;
}

/**
 * The same for a snapshot run, whose cells may come from the pins. The host then sees none of them: what would
 * need them is null, and `meanDelay` is by Little's law.
 */
export interface AnyRunResult extends PartialResult, Omit<RunResult, keyof PartialResult> {}
