import { checkWhole } from '../../support/checks.js';
import { InputError } from '../../support/errors.js';
import { DarkMeter } from '../../switch/dark-meter.js';
import type { AnyPeriodPolicy } from '../../switch/period-policy.js';
import { clearingMatchings } from '../matching/clearing.js';
import { Batching } from '../policies/batch.js';
import { createPolicy, type PolicyChoice, type RunContext } from '../policies/choice.js';
import type { AnyPolicy } from '../policies/entry.js';
import { RoundRobin } from '../policies/round-robin.js';
import { Stz } from '../policies/stz.js';
import { MAX_TABLE_WORDS } from '../policies/table-sizes.js';
import { needsEverySlot } from '../policies/wording.js';
import { Rotor } from './rotor.js';
import { SnapshotScheduler } from './scheduler.js';
import { SnapshotStz } from './snapshot-stz.js';

/** A snapshot has a few bytes for each VOQ. With this many slots for each, it takes little of any wire. */
const ROTOR_SLOTS_A_VOQ = 64;

export async function createSnapshotScheduler(
  choice: PolicyChoice,
  run: RunContext & { deviceFill: boolean },
): Promise<SnapshotScheduler> {
  const { ports, lag = 0, deviceFill, warn } = run;
  const { reconfig, settings } = choice;
  const policy = byPeriods(await createPolicy(choice, run), choice, run);
  if (reconfig === 0) warn?.('--reconfig 0 does nothing with --snapshots, so no reconfiguration is counted');
  const darkMeter = reconfig ? new DarkMeter(reconfig) : undefined;
  const period = policy instanceof Rotor ? policy.period : settings.period;
  return new SnapshotScheduler({
    policy,
    ports,
    period,
    lag,
    reconfig,
    darkMeter,
    deviceFill,
    tableWords: policy.tableWords,
  });
}

function byPeriods(policy: AnyPolicy, choice: PolicyChoice, run: RunContext): AnyPeriodPolicy {
  if ('plan' in policy) return policy;
  if (policy instanceof Stz) return new SnapshotStz(policy.lengths, choice.settings.period);
  if (policy instanceof Batching) return { period: policy.period, plan: clearingMatchings };
  if (policy instanceof RoundRobin) {
    const tableWords = run.tables
      ? checkWhole(
          "the words of round-robin's table, hold × ports,",
          policy.hold * run.ports,
          1,
          MAX_TABLE_WORDS,
        )
      : undefined;
    return new Rotor(policy.hold, rotorPeriod(policy, choice, run), tableWords);
  }
  throw new InputError(needsEverySlot(choice.entry.name));
}

/** A period's end must not cut a turn off from its dark slots. */
function rotorPeriod({ hold }: RoundRobin, { settings, reconfig }: PolicyChoice, run: RunContext): number {
  const wanted = settings.period ?? ROTOR_SLOTS_A_VOQ * run.ports ** 2;
  const turn = reconfig ? hold + reconfig : 1;
  const period = Math.ceil(wanted / turn) * turn;
  if (settings.period && period !== wanted) {
    run.warn?.(
      `--period ${wanted} is raised to ${period}, a whole number of round-robin's turns of ${turn} slots`,
    );
  }
  return period;
}
