import { createScheduler, type PolicyChoice } from '../../scheduling/policies/choice.js';
import type { Scheduler } from '../../switch/policy.js';
import type { RunHooks } from '../hooks.js';
import { LOAD } from './trials.js';

export interface Subject {
  policy: PolicyChoice;
  ports: number;
  seed: number;
}

/** Lets `work` start schedulers fresh from reset, and closes them all when it ends. */
export async function withSchedulers<T>(
  { ports, seed }: Subject,
  { warn, notify }: RunHooks,
  work: (start: (policy: PolicyChoice) => Promise<Scheduler>) => Promise<T>,
): Promise<T> {
  const releases: (() => void)[] = [];
  const atClose = (release: () => void): void => void releases.push(release);
  const context = { ports, seed, load: LOAD, mustDrain: false, warn, notify, atClose };
  try {
    return await work((policy) => createScheduler(policy, context));
  } finally {
    for (const release of releases) release();
  }
}
