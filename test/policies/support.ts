import { POLICIES } from '../../src/scheduling/policies/catalog.js';
import { choosePolicy, createScheduler } from '../../src/scheduling/policies/choice.js';
import { range, runEngine, scripted } from '../support/switch.js';

export const ports = 3;
export const lengths = { b: 12, d: 5, s: 10 };

/** A user's policy that draws a matching by lot, whatever is waiting. */
export function byLot({ ports, random }) {
  return {
    schedule(_slot, queues) {
      if (queues.total === 0) return Array(ports).fill(-1);
      const lots = range(ports).map(random);
      return range(ports)
        .sort((a, b) => lots[a] - lots[b])
        .map((input) => (random() < 0.2 ? -1 : input));
    },
  };
}

/** A user's frame policy that gives the longest VOQ the whole frame. */
export function longestOnly({ ports }) {
  return {
    plan(demand, { slots }) {
      const cells = range(ports * ports).map((voq) => demand.length(Math.floor(voq / ports), voq % ports));
      const voq = cells.indexOf(Math.max(...cells));
      return [
        {
          inputs: range(ports).map((output) => (output === voq % ports ? Math.floor(voq / ports) : -1)),
          slots,
        },
      ];
    },
  };
}

/** Every policy that a crossbar can run. */
export const CROSSBAR_POLICIES = [
  ...POLICIES.filter(({ needs }) => !needs?.moreThanCrossbar).map(({ name }) => name),
  'stz:fill',
  'maxweight:alpha=0.5',
  'round-robin:hold=4',
  byLot,
  longestOnly,
].map((policy) => [policy.name ?? policy, policy]);

/** Plays a script on three ports. `matchings` holds what the switch was set to in each slot that ran. */
export async function play(options, script, { lag = 0, ...setup } = {}) {
  const choice = choosePolicy({ iterations: 2, phases: lengths, period: lengths.b, ...options });
  const scheduler = await createScheduler(choice, { ports, load: 0.5, seed: 1, lag });
  const matchings = [];
  const watched = {
    schedule(slot, queues, schedule) {
      scheduler.schedule(slot, queues, schedule);
      matchings.push([...schedule]);
    },
    arrived: (slot, cells) => scheduler.arrived?.(slot, cells),
  };
  const { records, engine } = runEngine({
    ports,
    scheduler: watched,
    traffic: scripted(script),
    lag,
    ...setup,
  });
  const busy = records.filter(({ departures }) => departures.length > 0);
  const served = busy.map(({ slot, departures }) => ({ slot, departures }));
  return { records, served, matchings, scheduler, slots: engine.slot };
}

/** The slots in which a port gets another partner than its last, each with the open slots just before it. */
export function reconfigurationsIn(matchings) {
  const last = new Map();
  let open = 0;
  return matchings.flatMap((inputs, slot) => {
    const openBefore = open;
    open = inputs.every((input) => input < 0) ? open + 1 : 0;
    let moved = false;
    inputs.forEach((input, output) => {
      if (input < 0) return;
      moved ||= last.get(`in ${input}`) !== output || last.get(`out ${output}`) !== input;
      last.set(`in ${input}`, output).set(`out ${output}`, input);
    });
    return moved ? [{ slot, openBefore }] : [];
  });
}
