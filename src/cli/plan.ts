import type { Command } from 'commander';
import { type Condition, type Plan, plan } from '../commands/plan.js';
import { formatNumber } from '../support/format.js';
import { addCommand } from './command.js';
import { printResult, table } from './output.js';

const EXAMPLES = `
Examples:
  xbarctl plan --ports 16 --constants proof
  xbarctl plan --ports 8 --load 0.95 --constants 6,3,4`;

export function addPlanCommand(program: Command): void {
  addCommand(program, 'plan', {
    description: 'show the phase lengths of stz, and the queue to expect',
    examples: EXAMPLES,
    action: (options) => printResult(plan(options), options.json, describePlan),
  });
}

function describePlan(plan: Plan): string {
  const { ports, load, constants, phaseSlots, expectedQueue } = plan;
  const { b, d, s } = plan.phases;
  const rows = [
    ...(constants
      ? [['constants', `c_b = ${constants.cb}, c_d = ${constants.cd}, c_s = ${constants.cs}`]]
      : []),
    ['batch', `every ${formatNumber(b)} slots (b), served from ${formatNumber(d)} slots after it starts (d)`],
    ['round-robin', `${formatNumber(phaseSlots.roundRobin)} slots`],
    [
      'normal clearing',
      `${formatNumber(phaseSlots.normalClearing)} slots, so ${formatNumber(s)} for a batch in all (s)`,
    ],
    ['backlog clearing', `${formatNumber(phaseSlots.backlogClearing)} slots, for cells that did not fit`],
    [
      'expected queue',
      expectedQueue === null
        ? 'unknown: the mean batch is larger than s, so most periods leave a backlog'
        : `about ${formatNumber(expectedQueue)} cells, if round-robin wastes nothing`,
    ],
    ['bound', describeBound(plan)],
  ];
  return `stz on ${ports} ports at load ${formatNumber(load, 6)}\n\n${table(rows, 'left')}`;
}

function describeBound({ queueBound, conditions, conditionsHold, largeSwitchConditions }: Plan): string {
  if (!conditionsHold) return `none is proven; the theorem needs ${unmet(conditions)}`;
  const tooSmall = unmet(largeSwitchConditions);
  return `a mean queue of at most ${formatNumber(queueBound)} cells${tooSmall && `, though the proof is for more ports: it uses ${tooSmall}`}`;
}

function unmet(conditions: Condition[]): string {
  return conditions.flatMap(({ condition, holds }) => (holds ? [] : [condition])).join(', ');
}
