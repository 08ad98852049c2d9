import { checkWhole } from '../../support/checks.js';
import { MAX_PORTS } from '../../switch/ports.js';
import type { PhaseOptions } from './phase-options.js';

/** The longest period or hold. */
export const MAX_SPAN = 1e9;

/** The options that only some policies take. Each is a flag, and may also follow a policy's name. */
export interface PolicySettings extends PhaseOptions {
  /** For `stz`: ports that its schedule leaves idle take any waiting cell, longest queue first. */
  fill?: boolean;
  /** For the policies that match in rounds. */
  iterations?: number;
  /** For the policies that plan a period at a time: its slots. */
  period?: number;
  /** No VOQ gets longer than under `stz`, whose lengths `constants` or `phases` then set. */
  bounded?: boolean;
}

export type SettingName = keyof PolicySettings;

/** How each is written after a policy's name. */
export const SETTING_SYNTAX: Record<SettingName, string> = {
  constants: 'constants=CHOICE',
  phases: 'phases=B,D,S',
  fill: 'fill',
  iterations: 'iterations=COUNT',
  period: 'period=SLOTS',
  bounded: 'bounded',
};

export const SETTING_NAMES = Object.keys(SETTING_SYNTAX) as SettingName[];

/** Settings that belong to one policy and have no flag, as in `round-robin:hold=50`. A bare key is true. */
export type OwnSettings = Record<string, number | string | boolean>;

/** For those that follow a policy's name. The flags have been checked. */
export function checkSettings({ iterations, period }: PolicySettings): void {
  if (iterations !== undefined) checkWhole('--iterations', iterations, 1, MAX_PORTS);
  if (period !== undefined) checkWhole('--period', period, 1, MAX_SPAN);
}

export function iterationsFor(ports: number, { iterations }: PolicySettings): number {
  return iterations ?? Math.ceil(Math.log2(ports));
}
