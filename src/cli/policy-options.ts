import type { Command } from 'commander';
import { POLICY_NAMES } from '../scheduling/policies/catalog.js';
import type { SettingName } from '../scheduling/policies/settings.js';
import { takersOf } from '../scheduling/policies/wording.js';
import { parseNumber } from './values.js';

/** Adds the flags that size the periods of the policies that batch. */
export function addPhaseOptions(command: Command): Command {
  return command
    .option(
      '--constants <choice>',
      `${forTakersOf('constants')} proof, practical or CB,CD,CS (default: practical)`,
    )
    .option('--phases <B,D,S>', 'the lengths b, d and s in slots, in place of --constants');
}

/** Adds the other flags of `PolicyOptions`. */
export function addPolicyOptions(command: Command): Command {
  return command
    .option(
      '--policy <name>',
      `${POLICY_NAMES.join(', ')}, or a file of your own; settings follow as in round-robin:hold=50 (default: stz)`,
    )
    .option('--fill', `${forTakersOf('fill')} idle ports take any waiting cell, longest queue first`)
    .option(
      '--iterations <count>',
      `${forTakersOf('iterations')} rounds a slot (default: log2 of ports, rounded up)`,
      parseNumber,
    )
    .option('--frame <slots>', `${forTakersOf('frame')} slots from one plan to the next`, parseNumber)
    .option('--bounded', 'never let a VOQ get longer than under stz, so that its bound holds')
    .option(
      '--reconfig <slots>',
      'slots for which the switch is dark when its matching changes',
      parseNumber,
    );
}

function forTakersOf(setting: SettingName): string {
  return `for ${takersOf(setting)}:`;
}
