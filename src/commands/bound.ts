import type { PhaseOptions } from '../scheduling/policies/phase-options.js';
import { plan } from './plan.js';
import type { SimulationResult } from './result.js';

/** Whether the paper's theorem covers a run: its arrivals, its constants, and a policy that is not held back. */
export function isBoundProven(run: SimulationResult, { constants, phases }: PhaseOptions): boolean {
  const { queueBound, traffic, lag, reconfig, ports, load } = run;
  if (queueBound === null || traffic !== 'bernoulli' || lag > 0 || reconfig) return false;
  return plan({ ports, load, constants, phases }).conditionsHold;
}
