import type { SnapshotPlanning } from '../../scheduling/snapshots/scheduler.js';
import type { SlotObserver } from '../../switch/cells.js';
import type { EngineSetup } from '../../switch/engine.js';
import type { Scheduler } from '../../switch/policy.js';
import type { Traffic } from '../../switch/traffic.js';
import { OnboardTraffic } from '../../traffic/onboard.js';
import { Command, FEATURE_BITS, SOURCE_CODES, timerStep } from '../../wire/protocol/commands.js';

/** The `slots` of a job that runs until it is stopped. At ten million a second they last 28 years. */
export const ENDLESS_SLOTS = Number.MAX_SAFE_INTEGER;

/** A run, as the controller takes it. */
export interface Job {
  scheduler: Scheduler;
  /** For `onboard`, an `OnboardTraffic`. For `ports`, it only tells when a trace has ended. */
  traffic: Traffic;
  source: keyof typeof SOURCE_CODES;
  lag: number;
  /** Infinity means until the traffic has drained. */
  slots: number;
  /** Is given each slot once the device has confirmed it. */
  statistics: SlotObserver;
  /** Slots a second. Without it the run is in lockstep. */
  slotRate?: number;
  /** Clocks added to each slot for an outside crossbar to settle. */
  guard?: number;
  /** The device fills the ports that a word leaves idle. */
  deviceFill?: boolean;
  /** The device plays its last table on while the next is late. */
  coasting?: boolean;
  /** Set if the job is planned from the VOQ lengths that the device sends after each marked word. */
  snapshots?: SnapshotPlanning;
  /** Milliseconds on the link's clock after which the run ends. Infinity means until it is stopped. */
  durationMs?: number;
  onMatching?: EngineSetup['onMatching'];
}

/** The commands that set a device up for a job: a type and a value each. */
export function settingsOf(job: Job, clockHz: number): [string, number][] {
  const { source, guard, slotRate, traffic } = job;
  const settings: [string, number][] = [[Command.source, SOURCE_CODES[source]]];
  const features = featureBits(job);
  // Gateware without features refuses the command.
  if (features) settings.push([Command.features, features]);
  if (guard) settings.push([Command.guard, guard]);
  if (source === 'onboard' && traffic instanceof OnboardTraffic) {
    settings.push([Command.threshold, traffic.threshold]);
    // Seeds are shifted in, so the first goes farthest.
    for (const seed of traffic.seeds.toReversed()) settings.push([Command.seed, seed]);
  }
  if (slotRate !== undefined) settings.push([Command.timerStep, timerStep(slotRate, clockHz)]);
  return settings;
}

function featureBits(job: Job): number {
  const isOn = { ...job, tables: job.snapshots?.tableWords };
  const names = Object.keys(FEATURE_BITS) as (keyof typeof FEATURE_BITS)[];
  return names.reduce((bits, name) => (isOn[name] ? bits | FEATURE_BITS[name] : bits), 0);
}
