import { setImmediate as yieldToEvents } from 'node:timers/promises';
import { formatNumber } from '../support/format.js';
import { type Unwarned, withWarnings } from '../support/warnings.js';
import { SlotEngine } from '../switch/engine.js';
import type { RunHooks } from './hooks.js';
import type { ResolvedJob } from './options/resolve.js';
import type { SimulationResult } from './result.js';
import { prepareScenario, type Scenario } from './scenario.js';

/** Slots times ports between two looks at the clock. */
const WORK_PER_STRETCH = 1 << 16;
const REPORT_MS = 100;

/** Runs a policy against traffic in the slot engine alone. */
export function simulateJob(job: ResolvedJob, hooks: RunHooks = {}): Promise<SimulationResult> {
  return withWarnings(hooks, async (hooks) => play(await prepareScenario(job, hooks), hooks), job.warnings);
}

async function play(scenario: Scenario, hooks: RunHooks): Promise<Unwarned<SimulationResult>> {
  try {
    const { ports, scheduler, traffic, statistics, slots } = scenario;
    const engine = new SlotEngine({ ports, scheduler, traffic, observer: statistics, ...scenario.engine });
    scenario.files.begin();
    let nextReport = performance.now() + REPORT_MS;
    let interrupted = false;
    while (!interrupted && runStretch(engine, slots, WORK_PER_STRETCH / ports)) {
      if (performance.now() < nextReport) continue;
      hooks.progress?.(engine.slot, slots === Infinity ? undefined : slots);
      await yieldToEvents();
      interrupted = hooks.signal?.aborted === true;
      nextReport = performance.now() + REPORT_MS;
    }
    engine.finish();
    const failure = interrupted ? `interrupted after ${formatNumber(engine.slot)} slots` : undefined;
    return scenario.finish({ failure });
  } finally {
    scenario.close();
  }
}

/** Runs up to `steps` slots, not counting idle ones. False once the run is over. */
function runStretch(engine: SlotEngine, end: number, steps: number): boolean {
  for (let step = 0; step < steps; step++) {
    engine.skipIdle(end);
    if (engine.slot >= end || (end === Infinity && engine.drained)) return false;
    engine.step();
  }
  return true;
}
