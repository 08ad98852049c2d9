import { ENDLESS_SLOTS, type Job } from '../../control/controller/job.js';
import { checkRange } from '../../support/checks.js';
import { InputError } from '../../support/errors.js';
import type { DeviceRunOptions } from './options.js';

const YEAR_SECONDS = 365 * 86_400;

export interface DurationOption {
  /** Seconds to run for, in place of `slots`. Infinity means until the signal says stop. */
  duration?: number;
}

type Timed = DurationOption & Pick<DeviceRunOptions, 'slotRate'>;

/** The slots of a run. At a fixed rate a time is a count of slots, so the run repeats and equals a simulation. */
export function slotsOf({ duration, slotRate, slots, trace }: DeviceRunOptions & Timed): number | undefined {
  if (duration === undefined) return slots;
  if (slots !== undefined) throw new InputError('give --duration or --slots, not both');
  if (duration === Infinity) return undefined;
  checkRange('--duration, in seconds,', duration, 0.001, YEAR_SECONDS);
  return trace === undefined ? slotsIn({ duration, slotRate }) : undefined;
}

/** The length of a job whose scenario has `slots`. A trace that drains sooner still ends the run. */
export function lengthOf(slots: number, { duration, slotRate }: Timed): Pick<Job, 'slots' | 'durationMs'> {
  if (duration === undefined) return { slots };
  const durationMs = duration * 1000;
  return {
    slots: slots === Infinity ? slots : (slotsIn({ duration, slotRate }) ?? ENDLESS_SLOTS),
    durationMs,
  };
}

/**
 * Returns a test of whether a job has had its time, from now on `clock`. A job that is counted in slots ends
 * by itself, unless underruns have made it late.
 */
export function startTimer(
  { durationMs = Infinity, slots }: Job,
  clock: { now(): number },
): (underruns: number) => boolean {
  const end = clock.now() + durationMs;
  return (underruns) => (slots >= ENDLESS_SLOTS || underruns > 0) && clock.now() >= end;
}

function slotsIn({ duration = Infinity, slotRate = Infinity }: Timed): number | undefined {
  const slots = Math.max(1, Math.round(duration * slotRate));
  return slots < ENDLESS_SLOTS ? slots : undefined;
}
