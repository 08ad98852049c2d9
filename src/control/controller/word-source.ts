import type { Report } from '../../wire/protocol/reports.js';
import type { Dispute, Mismatch } from './mismatch.js';
import type { Readback } from './readback.js';

/** One way to steer a device: where its words come from, and what its reports are checked against. */
export interface WordSource {
  /** Every word of the run has been emitted. */
  readonly finished: boolean;
  /** Slots that the device has run and the host agrees with. */
  readonly confirmed: number;
  /** The VOQs after those slots, indexed by `input * ports + output`. */
  readonly lengths: Int32Array;
  readonly dispute?: Dispute;

  /** Emits words for about a millisecond at most. True if it stopped only to let the link have its turn. */
  plan(): boolean;
  take(report: Report): void;
  /** Checks what has come, and answers as `plan` does. Once the run is `closing`, `plan` is called no more. */
  check(closing: boolean): boolean;
  /** Whether nothing is left to wait for from a device that has stopped after `slot` slots of its words. */
  hasReached(slot: number): boolean;
  /** The last word on a run, given the queues read back from the device after it stopped at `slot`. */
  audit(name: string, slot: number, readback?: Readback): Mismatch | undefined;
}
