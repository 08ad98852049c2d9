import { existsSync } from 'node:fs';
import { InputError } from '../../../support/errors.js';
import type { PeriodPolicy } from '../../../switch/period-policy.js';
import { POLICY_NAMES } from '../catalog.js';
import type { AnyPolicy, PolicyContext, PolicyEntry } from '../entry.js';
import type { OwnSettings } from '../settings.js';
import type { PeriodPolicyFactory, Policy, PolicyFactory, UserFactory } from './api.js';
import { CheckedPeriodPolicy, CheckedPolicy } from './checked-policy.js';
import { describeFailure, loadDefaultExport } from './module.js';
import { Referee } from './referee.js';
import { Trackers } from './trackers.js';

type FileFactory = PolicyFactory | PeriodPolicyFactory;

const METHODS = 'schedule(slot, queues) or plan(demand, period)';

/** A row of the catalog for a user's file or factory. */
export function userEntry(policy: string | UserFactory, settings: OwnSettings): PolicyEntry {
  if (typeof policy === 'string' && !/[./\\]/.test(policy) && !existsSync(policy)) {
    throw new InputError(`--policy must be one of ${POLICY_NAMES.join(', ')} or a file, not "${policy}"`);
  }
  const name = typeof policy === 'string' ? policy : policy.name || 'policy';
  return {
    name,
    settings: [],
    // Only once it has started is it known whether it plans periods.
    snapshots: true,
    async create(context) {
      const factory = typeof policy === 'string' ? await loadDefaultExport(policy) : policy;
      if (typeof factory === 'function') return start(name, factory as FileFactory, settings, context);
      throw new InputError(
        `${name}: the default export must be a function that returns an object with ${METHODS}`,
      );
    },
  };
}

function start(name: string, factory: FileFactory, given: OwnSettings, context: PolicyContext): AnyPolicy {
  const { ports, load, reconfig, random } = context;
  const referee = new Referee(name, context, given);
  const trackers = new Trackers(ports);
  const { trackAges, trackArrivals } = trackers;
  const { settings } = referee;
  let policy: Partial<Policy & PeriodPolicy> | undefined;
  try {
    policy = factory({
      ports,
      load,
      reconfig,
      settings,
      random: () => random.fraction(),
      trackAges,
      trackArrivals,
    });
  } catch (error) {
    throw new InputError(`${name} failed to start: ${describeFailure(error)}`);
  }
  trackers.close();
  if (typeof policy?.schedule === 'function') return new CheckedPolicy(policy as Policy, referee, trackers);
  if (typeof policy?.plan !== 'function')
    throw new InputError(`${name} must return an object with a method ${METHODS}`);
  if (trackers.inUse)
    throw new InputError(`${name}: a period policy sees only lengths, not ages or arrivals`);
  return new CheckedPeriodPolicy(policy as PeriodPolicy, referee);
}
