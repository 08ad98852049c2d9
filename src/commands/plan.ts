import { type PhaseOptions, resolvePhases } from '../scheduling/policies/phase-options.js';
import {
  type Constants,
  loadFactor,
  type PhaseLengths,
  phaseSlots,
  queueBound,
} from '../scheduling/policies/stz-lengths.js';
import type { Warned } from '../support/warnings.js';
import { DEFAULT_PORTS, defaultLoad } from '../switch/ports.js';
import { checkOptions } from './options/check.js';
import { type RepeatOptions, repeatable } from './options/repeat.js';
import type { RunSetup } from './result.js';

/** What `plan --json` prints. */
export interface Plan extends Warned {
  ports: number;
  load: number;
  /** max(ports, 3, 1/(1 - load)); null at load 1. */
  f: number | null;
  /** Null when the lengths were given. */
  constants: Constants | null;
  phases: PhaseLengths;
  phaseSlots: { roundRobin: number; normalClearing: number; backlogClearing: number };
  /** 2nd + 2. */
  queueBound: number;
  /** The mean total queue if round-robin wastes nothing; null if a batch is larger than s on average. */
  expectedQueue: number | null;
  /** What the theorem asks of the constants, the load and the size. */
  conditions: Condition[];
  conditionsHold: boolean;
  /** What its proof also uses, where it says "for n large enough". */
  largeSwitchConditions: Condition[];
  options: RepeatOptions;
}

export interface Condition {
  condition: string;
  holds: boolean;
}

/** The phase lengths of `stz` and what the paper promises for them, without running anything. */
export function plan(given: object = {}): Plan {
  const { options, warnings } = checkOptions('plan', given);
  const { ports = DEFAULT_PORTS, load = defaultLoad(ports) } = options;
  const { constants, phases } = resolvePhases(ports, load, options);
  const f = loadFactor(ports, load);
  const { cb, cd, cs } = constants ?? impliedConstants(ports, f, phases);
  const conditions = listConditions({
    'n ≥ 3': ports >= 3,
    'load = 1 - 1/f with f ≥ n': load < 1 && Math.abs(load - (1 - 1 / f)) < 1e-9,
    'c_s ≥ 30': cs >= 30,
    'c_b > c_s': cb > cs,
    'c_d > c_b': cd > cb,
    'c_d² ≥ 640 c_b': cd * cd >= 640 * cb && cb > 0,
  });
  return {
    ports,
    load,
    f: load < 1 ? f : null,
    constants,
    phases,
    phaseSlots: phaseSlots(phases),
    queueBound: queueBound(ports, phases),
    expectedQueue: load * phases.b < phases.s ? expectedQueue(ports, load, phases) : null,
    conditions,
    conditionsHold: conditions.every(({ holds }) => holds),
    largeSwitchConditions: listConditions({
      'c_b + 1 ≤ c_d √n / 4': cb + 1 <= (cd * Math.sqrt(ports)) / 4,
      'c_b ≤ f': cb <= f,
    }),
    options: repeatable('plan', options),
    warnings,
  };
}

/** Whether the paper's theorem covers a run: its arrivals, its constants, and a policy that is not held back. */
export function isBoundProven(
  { queueBound, traffic, lag, reconfig, ports, load }: RunSetup & { queueBound: number | null },
  { constants, phases }: PhaseOptions,
): boolean {
  if (queueBound === null || traffic !== 'bernoulli' || lag > 0 || reconfig) return false;
  return plan({ ports, load, constants, phases }).conditionsHold;
}

function listConditions(conditions: Record<string, boolean>): Condition[] {
  return Object.entries(conditions).map(([condition, holds]) => ({ condition, holds }));
}

/** The paper's three formulas, solved for their constants. */
function impliedConstants(ports: number, f: number, { b, d, s }: PhaseLengths): Constants {
  return {
    cb: b / (f * f * Math.log(f)),
    cd: d / (Math.sqrt(ports) * f * Math.log(f)),
    cs: Math.max(0, s - (1 - 1 / f) * b) ** 2 / (b * Math.log(f)),
  };
}

/** The area under one batch's queue at one port, times the ports, spread over a period. */
function expectedQueue(ports: number, load: number, { b, d }: PhaseLengths): number {
  // The queue grows at the load for d slots, and then shrinks at 1 - load until it is empty or the batch ends.
  const peak = load * d;
  const shrinking = Math.min(b - d, peak / (1 - load));
  const rest = peak - shrinking * (1 - load);
  // Clearing takes as long as the fullest of 2n ports, which is about √(2 ln n) deviations above the mean.
  const clearing = rest + Math.sqrt(2 * Math.log(ports) * load * b);
  return (ports * (peak * d + (peak + rest) * shrinking + rest * clearing)) / (2 * b);
}
