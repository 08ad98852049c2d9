import { InputError } from '../../support/errors.js';
import { DarkMeter } from '../../switch/dark-meter.js';
import type { PeriodPolicy } from '../../switch/period-policy.js';
import { clearingMatchings } from '../matching/clearing.js';
import { Batching } from '../policies/batch.js';
import { SNAPSHOT_POLICY_NAMES } from '../policies/catalog.js';
import { createPolicy, type PolicyChoice, type RunContext } from '../policies/choice.js';
import type { AnyPolicy } from '../policies/entry.js';
import { RoundRobin } from '../policies/round-robin.js';
import { Stz } from '../policies/stz.js';
import { Rotor } from './rotor.js';
import { SnapshotScheduler } from './scheduler.js';
import { SnapshotStz } from './snapshot-stz.js';

export const MAX_SNAPSHOT_LAG = 1e8;

/** A snapshot has a few bytes for each VOQ. With this many slots for each, it takes little of any wire. */
const ROTOR_SLOTS_A_VOQ = 64;

/** Refuses a policy that is known by its name or settings not to work from snapshots. */
export function checkSnapshotPolicy({ entry, settings }: PolicyChoice): void {
  if (!entry.snapshots) throw needsEverySlot(entry.name);
  if (settings.fill) {
    throw new InputError('--fill needs the queues in every slot; with --snapshots, use --device-fill');
  }
  if (settings.bounded)
    throw new InputError('--bounded needs the queues in every slot; leave it or --snapshots out');
}

export async function createSnapshotScheduler(
  choice: PolicyChoice,
  run: RunContext & { deviceFill: boolean },
): Promise<SnapshotScheduler> {
  const { ports, lag = 0, deviceFill, warn } = run;
  const { reconfig, settings } = choice;
  const policy = byFrames(await createPolicy(choice, run), choice, run);
  if (reconfig === 0) warn?.('--reconfig 0 does nothing with --snapshots, so no reconfiguration is counted');
  const darkMeter = reconfig ? new DarkMeter(reconfig) : undefined;
  const period = policy instanceof Rotor ? policy.period : settings.frame;
  return new SnapshotScheduler({ policy, ports, period, lag, reconfig, darkMeter, deviceFill });
}

function byFrames(policy: AnyPolicy, choice: PolicyChoice, run: RunContext): PeriodPolicy {
  if ('plan' in policy) return policy;
  if (policy instanceof Stz) return new SnapshotStz(policy.lengths, choice.settings.frame);
  if (policy instanceof Batching) return { period: policy.period, plan: clearingMatchings };
  if (policy instanceof RoundRobin) return new Rotor(policy.hold, rotorFrame(policy, choice, run));
  throw needsEverySlot(choice.entry.name);
}

/** A frame's end must not cut a turn off from its dark slots. */
function rotorFrame({ hold }: RoundRobin, { settings, reconfig }: PolicyChoice, run: RunContext): number {
  const wanted = settings.frame ?? ROTOR_SLOTS_A_VOQ * run.ports ** 2;
  const turn = reconfig ? hold + reconfig : 1;
  const frame = Math.ceil(wanted / turn) * turn;
  if (settings.frame && frame !== wanted) {
    run.warn?.(
      `--frame ${wanted} is raised to ${frame}, a whole number of round-robin's turns of ${turn} slots`,
    );
  }
  return frame;
}

function needsEverySlot(name: string): InputError {
  return new InputError(
    `${name} needs the queues in every slot, and --snapshots gives them once a frame; ` +
      `use ${SNAPSHOT_POLICY_NAMES.join(', ')} or a policy of your own with plan(demand, frame)`,
  );
}
