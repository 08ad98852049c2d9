import type { PolicyFigures } from '../../scheduling/policies/choice.js';
import { spellSettings } from '../../scheduling/policies/variant.js';
import { counted, formatPercent } from '../../support/format.js';
import type { DarkFigures } from '../../switch/dark-meter.js';

/** The policy as one would ask for it again, such as "round-robin:hold=50 --reconfig 20". */
export function describePolicy({
  policy,
  policySettings,
  fill,
  iterations,
  bounded,
  reconfig,
}: PolicyFigures): string {
  return [
    policy + spellSettings(policySettings),
    fill && '--fill',
    iterations && `--iterations ${iterations}`,
    bounded && '--bounded',
    reconfig !== null && `--reconfig ${reconfig}`,
  ]
    .filter(Boolean)
    .join(' ');
}

export function darkRows({ reconfigurations, darkShare }: DarkFigures): [label: string, text: string][] {
  if (reconfigurations === null || darkShare === null) return [];
  const changes = counted(reconfigurations, 'reconfiguration');
  return [['dark', `${formatPercent(darkShare)} of the slots, in ${changes}`]];
}
