import { RunError } from '../../../support/errors.js';
import type { Mismatch } from '../mismatch.js';
import { LogReaders } from './log-readers.js';
import { loggedRuns } from './logged-run.js';
import { type RunVerdict, type VerifyHooks, verifyRun } from './verifier.js';

export interface VerifyResult {
  ports: number;
  clockHz: number;
  /** The device's clock against the host's timestamps, or null if the run was too short to tell. */
  measuredClockHz: number | null;
  /** Statuses whose counts were right, and the slots that they cover. */
  reports: number;
  slots: number;
  /** Snapshots that passed. */
  snapshots: number;
  /** False for a snapshot run with cells from the pins, whose counts can only be held against each other. */
  arrivalsKnown: boolean;
  /** Of `slots`, those in which the device played its table on because the next was late. */
  coastedSlots: number;
  underruns: number;
  /** Lines from the device that failed their CRC, and so say nothing. */
  damagedLines: number;
  /** The log holds every VOQ's length at the end. A run that lost its device has not. */
  queuesChecked: boolean;
  /** The clocks of a slot, as the device announced them and with what the settings add. */
  slotClocks: number;
  /** Times that the host started the device afresh, as `--reconnect` does after a reset. Each run is checked from empty queues. */
  restarts: number;
  /** The counts, digests, snapshots and queues are right. */
  countsPassed: boolean;
  /** The clock counts fit the announced slot, or in real time the slot timer. */
  timingPassed: boolean;
  passed: boolean;
  /** The first fault in the counts, or else in the timing. */
  mismatch?: Mismatch;
  failure?: string;
}

/** Holds every report in a wire log to the cycle model's counts, and to the clocks that the device announced. */
export function verify(path: string, hooks: VerifyHooks = {}): VerifyResult {
  const readers = new LogReaders(path);
  const verdicts: RunVerdict[] = [];
  const onCut = (row: number): void => hooks.warn?.(`${path} is cut off in line ${row}; the rest is checked`);
  let slotsBefore = 0;
  const progress = (slots: number): void => hooks.progress?.(slotsBefore + slots);
  try {
    for (const run of loggedRuns(readers, onCut)) {
      const verdict = verifyRun(run, { ...hooks, progress });
      verdicts.push(verdict);
      slotsBefore += verdict.slots;
    }
  } finally {
    readers.close();
  }
  if (verdicts.length > 0) return sumUp(path, verdicts);
  throw new RunError(`${path} has nothing to verify: no device answers the hello in it`);
}

function sumUp(path: string, verdicts: RunVerdict[]): VerifyResult {
  const total = (
    name: 'reports' | 'slots' | 'snapshots' | 'coastedSlots' | 'underruns' | 'damagedLines',
  ): number => verdicts.reduce((sum, verdict) => sum + verdict[name], 0);
  const firstFault = (kind: 'wrongCounts' | 'wrongTiming'): Mismatch | undefined => {
    const index = verdicts.findIndex((verdict) => verdict[kind]);
    const fault = verdicts[index]?.[kind];
    // Slots count from the last hello.
    return fault && index > 0 ? { ...fault, message: `after restart ${index}, ${fault.message}` } : fault;
  };
  const [wrongCounts, wrongTiming] = [firstFault('wrongCounts'), firstFault('wrongTiming')];
  const mismatch = wrongCounts ?? wrongTiming;
  const isEmpty = !mismatch && total('reports') === 0;
  const failure = isEmpty
    ? `${path} has no status to check`
    : [wrongCounts, wrongTiming].flatMap((fault) => fault?.message ?? []).join('; also, ');
  const { ports, clockHz, slotClocks } = verdicts[0];
  return {
    ports,
    clockHz,
    measuredClockHz:
      verdicts.find(({ measuredClockHz }) => measuredClockHz !== null)?.measuredClockHz ?? null,
    reports: total('reports'),
    slots: total('slots'),
    snapshots: total('snapshots'),
    arrivalsKnown: verdicts.every(({ arrivalsKnown }) => arrivalsKnown),
    coastedSlots: total('coastedSlots'),
    underruns: total('underruns'),
    damagedLines: total('damagedLines'),
    queuesChecked: verdicts[verdicts.length - 1].queuesChecked,
    slotClocks,
    restarts: verdicts.length - 1,
    countsPassed: !isEmpty && !wrongCounts,
    timingPassed: !isEmpty && !wrongTiming,
    passed: !failure,
    ...(mismatch && { mismatch }),
    ...(failure && { failure }),
  };
}
