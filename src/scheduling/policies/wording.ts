import { policiesTaking, SNAPSHOT_POLICY_NAMES } from './catalog.js';
import type { PolicySettings, SettingName } from './settings.js';

const TAKERS: Partial<Record<SettingName, string>> = {
  period: 'period policies and --snapshots',
  bounded: 'crossbars',
};

/** "a, b and c". */
export function listOf(names: string[]): string {
  return names.length < 2 ? names.join('') : `${names.slice(0, -1).join(', ')} and ${names.at(-1)}`;
}

export function takersOf(flag: SettingName): string {
  return TAKERS[flag] ?? listOf(policiesTaking(flag));
}

/** The warning for a flag that does nothing. `named` are the settings after the policy's name. */
export function whyUnused(flag: SettingName, policy: string, named: PolicySettings = {}): string {
  const sized = (flag === 'constants' || flag === 'phases') && (named.constants ?? named.phases);
  return flag in named || sized
    ? `--${flag} does nothing, since the settings after ${policy} come first`
    : `--${flag} does nothing for ${policy}; it is for ${takersOf(flag)}`;
}

export function needsEverySlot(policy: string): string {
  return (
    `${policy} needs the queues in every slot, and --snapshots gives them once a period; ` +
    `use ${SNAPSHOT_POLICY_NAMES.join(', ')} or a policy of your own with plan(demand, period)`
  );
}
