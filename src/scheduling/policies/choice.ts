import { pick } from '../../support/pick.js';
import { Random } from '../../support/random.js';
import { PeriodScheduler } from '../../switch/period-scheduler.js';
import type { Scheduler } from '../../switch/policy.js';
import { Bounded } from './bounded.js';
import { findPolicy } from './catalog.js';
import type { AnyPolicy, Numbers, PolicyContext, PolicyEntry } from './entry.js';
import { warnIfTooRestless } from './keeping-up.js';
import { resolvePhases } from './phase-options.js';
import { Reconfiguring } from './reconfiguring.js';
import {
  checkSettings,
  iterationsFor,
  type OwnSettings,
  type PolicySettings,
  SETTING_NAMES,
} from './settings.js';
import type { UserFactory } from './user/api.js';
import { userEntry } from './user/entry.js';
import { parseVariant, policyFileOf, type Variant, withFlags } from './variant.js';
import { type Design, designOf, isVerilog } from './verilog/design.js';
import { verilogEntry } from './verilog/entry.js';
import { whyUnused } from './wording.js';

/** Traffic draws from stream 0, so every policy sees the same arrivals. */
const POLICY_STREAM = 1;

export interface PolicyOptions extends PolicySettings {
  /** A built-in policy's name or a file's path, with any `:KEY=VALUE` after it; or a factory. Defaults to `stz`. */
  policy?: string | UserFactory;
  /** The slots for which the whole switch is dark when a port gets a new partner. */
  reconfig?: number;
  /** For a policy in Verilog: more source files, and folders to search. */
  hdl?: readonly string[];
  /** For `check`: a second policy, which `hdl` serves too. */
  against?: string;
}

/** A policy with those of the options that it takes. */
export interface PolicyChoice {
  entry: PolicyEntry;
  settings: PolicySettings;
  own: OwnSettings;
  reconfig?: number;
  /** The file that it is loaded from. */
  file?: string;
  /** Set if that is Verilog. */
  design?: Design;
}

/** What a result says of its policy. */
export interface PolicyFigures {
  policy: string;
  /** Those that followed its name and have no flag, such as `hold`. */
  policySettings: OwnSettings;
  fill: boolean;
  /** Of the policies that match in rounds. */
  iterations: number | null;
  bounded: boolean;
  reconfig: number | null;
}

export interface RunContext extends Omit<PolicyContext, 'random' | 'reconfig'> {
  seed: number;
  lag?: number;
}

export function choosePolicy(options: PolicyOptions, warn?: (message: string) => void): PolicyChoice {
  const { policy = 'stz', reconfig } = options;
  const named = typeof policy === 'string';
  const variant: Variant = named
    ? parseVariant(policy, options.bounded)
    : { policy: '', settings: {}, own: {} };
  const builtIn = findPolicy(variant.policy);
  const file = named && !builtIn ? variant.policy : undefined;
  const design = isVerilog(file) ? designOf(file, variant.own, options.hdl) : undefined;
  const entry = builtIn ?? (design ? verilogEntry(design) : userEntry(file ?? policy, variant.own));
  if (options.hdl?.length && !design && !isVerilog(policyFileOf(options.against ?? ''))) {
    warn?.(`--hdl does nothing for ${entry.name}; it is for a policy in Verilog`);
  }
  const settings = withFlags(variant, pick(options, SETTING_NAMES));
  checkSettings(settings);
  for (const flag of SETTING_NAMES) {
    if (options[flag] && options[flag] !== settings[flag])
      warn?.(whyUnused(flag, entry.name, variant.settings));
  }
  return { entry, settings, own: variant.own, reconfig, file, design };
}

/** The policy alone, with nothing around it. */
export async function createPolicy(choice: PolicyChoice, { seed, ...run }: RunContext): Promise<AnyPolicy> {
  const { entry, settings, own, reconfig = 0 } = choice;
  // Under the bound, `stz` drains what the policy leaves.
  const mustDrain = run.mustDrain && !settings.bounded;
  const context = { ...run, mustDrain, reconfig, random: new Random(seed, POLICY_STREAM) };
  const policy = await entry.create(context, settings, own as Numbers);
  warnIfTooRestless(entry.name, policy, settings, context);
  return policy;
}

/** The policy as the engine steps it: a period at a time, under the bound or on a slow switch, as was chosen. */
export async function createScheduler(choice: PolicyChoice, run: RunContext): Promise<Scheduler> {
  const { entry, settings, reconfig } = choice;
  const { ports, load, lag = 0, warn } = run;
  const { period, bounded } = settings;
  let policy = await createPolicy(choice, run);
  if ('plan' in policy) policy = new PeriodScheduler(policy, { ports, period, reconfig });
  else if (period) warn?.(whyUnused('period', entry.name));
  if (bounded) policy = new Bounded(policy, ports, resolvePhases(ports, load, settings).phases);
  return reconfig === undefined
    ? policy
    : new Reconfiguring(policy, { ports, delay: reconfig, lagged: lag > 0 });
}

export function policyFigures(
  { entry, settings, own, reconfig }: PolicyChoice,
  ports: number,
): PolicyFigures {
  return {
    policy: entry.name,
    policySettings: own,
    fill: settings.fill === true,
    iterations: entry.settings.includes('iterations') ? iterationsFor(ports, settings) : null,
    bounded: settings.bounded === true,
    reconfig: reconfig ?? null,
  };
}
