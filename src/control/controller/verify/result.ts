import type { Mismatch } from '../mismatch.js';

export interface VerifyResult {
  ports: number;
  clockHz: number;
  /** The device's clock against the host's timestamps, or null if the run was too short to tell. */
  measuredClockHz: number | null;
  /** Statuses that agreed with the model, and the slots that they cover. */
  reports: number;
  slots: number;
  /** Snapshots that passed. */
  snapshots: number;
  /** False for a snapshot run with cells from the pins, whose counts can only be held against each other. */
  arrivalsKnown: boolean;
  underruns: number;
  /** Lines from the device that failed their CRC, and so say nothing. */
  damagedLines: number;
  /** The log holds every VOQ's length at the end. A run that lost its device has not. */
  queuesChecked: boolean;
  passed: boolean;
  mismatch?: Mismatch;
  failure?: string;
}

export interface VerifyHooks {
  warn?(message: string): void;
  progress?(slots: number): void;
}
