import type { Warned } from '../../support/warnings.js';
import type { RepeatOptions } from '../options/repeat.js';

export interface Clocks {
  mean: number;
  max: number;
}

/** A run of slots in which one VOQ asked and was not granted. */
export interface Wait {
  slots: number;
  input: number;
  output: number;
}

/** One trial, as far as it ran. */
export interface TrialFigures {
  traffic: string;
  slots: number;
  /** Cells for each port and slot, in the trial's second half. Null if it did not get that far. */
  offered: number | null;
  throughput: number | null;
  /** Of the slots with a request, the share in which no pair could have been added. */
  maximal: number | null;
  longestWait: Wait | null;
  /** Of a decision, with the clock after `done`. Null unless the policy is in Verilog. */
  clocks: Clocks | null;
}

/** A slot in which something went wrong. */
export interface Scene {
  traffic: string;
  slot: number;
  /** For each input, the outputs that it asked for. */
  requests: number[][];
}

export interface Difference extends Scene {
  /** For each input, the output that it was granted, or null. */
  grant: (number | null)[];
  /** The same from the other policy. */
  expected: (number | null)[];
}

/** What ended the check early. */
export interface Fault extends Scene {
  cause: string;
}

export interface CheckResult extends Warned {
  options: RepeatOptions;
  policy: string;
  against: string | null;
  ports: number;
  seed: number;
  passed: boolean;
  /** A sentence for each reason that it did not. */
  failures: string[];
  trials: TrialFigures[];
  /** Over all trials. */
  clocks: Clocks | null;
  /** With `--clock`. Whether it `fits` in the `clocksInSlot` is known with `--slot-rate` too. */
  timing: { clockHz: number; maxSlotRate: number; clocksInSlot: number | null; fits: boolean | null } | null;
  firstDifference: Difference | null;
  fault: Fault | null;
  /** The slot that they are around, and when it begins in them. */
  waves: { file: string; traffic: string; slot: number; nanoseconds: number } | null;
}
