import { counted, formatNumber } from '../../support/format.js';
import { policiesThat } from './catalog.js';
import type { AnyPolicy, PolicyContext } from './entry.js';
import { rotorHold } from './round-robin.js';
import type { PolicySettings } from './settings.js';
import { listOf } from './wording.js';

/** Warns if the policy changes its matching so often that the dark slots leave too few for the load. */
export function warnIfTooRestless(
  name: string,
  policy: AnyPolicy,
  { period }: PolicySettings,
  { load, reconfig, warn }: PolicyContext,
): void {
  const turn =
    'plan' in policy ? (period ?? policy.period ?? Infinity) : (policy.longestTurn ?? reconfig + 1);
  if (reconfig === 0 || 1 - reconfig / turn > load) return;
  const able = listOf(policiesThat(({ adaptsToReconfig }) => adaptsToReconfig));
  const advice =
    load < 1
      ? `With their defaults ${able} can, and on even traffic round-robin:hold=${rotorHold(load, reconfig)}`
      : 'No policy can, unless the traffic is one fixed matching';
  warn?.(
    `${name} changes its matching too often to keep up with load ${formatNumber(load, 4)} ` +
      `when each change takes ${counted(reconfig, 'dark slot')}. ${advice}`,
  );
}
