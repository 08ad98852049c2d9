import { createScheduler, policyFigures } from '../scheduling/policies/choice.js';
import { createSnapshotScheduler } from '../scheduling/snapshots/choice.js';
import { SnapshotScheduler } from '../scheduling/snapshots/scheduler.js';
import type { SlotObserver } from '../switch/cells.js';
import type { EngineSetup } from '../switch/engine.js';
import type { Scheduler } from '../switch/policy.js';
import type { Traffic } from '../switch/traffic.js';
import { isBoundProven } from './bound.js';
import type { RunHooks } from './hooks.js';
import { type CountedFigures, Observations } from './observations.js';
import { type OfferedTraffic, openTraffic, type TrafficChoice } from './offered-traffic.js';
import type { RunSettings } from './options.js';
import type { RunSetup, SimulationResult } from './result.js';
import { runLength } from './run-length.js';

/** Everything that a run needs but the engine or the controller that steps it. */
export interface Scenario {
  ports: number;
  source: TrafficChoice['source'];
  snapshots: boolean;
  deviceFill: boolean;
  lag: number;
  /** What a slot engine takes beside the rest. With snapshots, the scheduler does the lag and the fill itself. */
  engine: Pick<EngineSetup, 'lag' | 'deviceFill' | 'onMatching'>;
  onMatching: EngineSetup['onMatching'];
  warmup: number;
  /** Infinity means until the traffic has drained. */
  slots: number;
  scheduler: Scheduler;
  traffic: Traffic;
  /** Must be given every slot, in order from 0. It may be given them late, and the run may stop anywhere. */
  statistics: SlotObserver;
  /** Closes the logs and the trace. Calling it again does nothing. */
  close(): void;
  /** Closes, and gives the result of the slots that the statistics saw, or that a device `counted` for them. */
  finish(counted?: CountedFigures): SimulationResult;
}

/** Opens the files that a run names, and fills in the defaults that depend on them. */
export async function prepareScenario(settings: RunSettings, hooks: RunHooks = {}): Promise<Scenario> {
  const offered = await openTraffic(settings.traffic, hooks);
  try {
    return await assemble(settings, offered, hooks);
  } catch (error) {
    offered.close?.();
    throw error;
  }
}

async function assemble(settings: RunSettings, offered: OfferedTraffic, hooks: RunHooks): Promise<Scenario> {
  const { policy, snapshots, deviceFill, length, lag = 0 } = settings;
  const { source, seed } = settings.traffic;
  const { traffic, ports, load, endless, unevenForStz, transfers } = offered;
  const mustDrain = !endless && length.slots === undefined;
  const scheduler = await (snapshots ? createSnapshotScheduler : createScheduler)(policy, {
    ports,
    load,
    seed,
    mustDrain,
    lag,
    deviceFill,
    warn: hooks.warn,
  });
  if (unevenForStz && !deviceFill && policy.entry.needs?.evenTraffic?.(policy.settings))
    hooks.warn?.(snapshots ? unevenForStz.replace('--fill', '--device-fill') : unevenForStz);

  const { period = 1 } = scheduler;
  const gathering = deviceFill ? 0 : (scheduler.gathering ?? 0);
  const { slots, warmup } = runLength(
    length,
    { ports, load, period, gathering, endless, transfers, reconfig: scheduler.reconfig?.delay },
    hooks,
  );
  const timed = settings.duration !== undefined;
  const observations = new Observations(
    { offered, scheduler, lag, slots, warmup, timed },
    settings.logs,
    hooks,
  );
  const setup: RunSetup = {
    ports,
    ...policyFigures(policy, ports),
    traffic: offered.name,
    load,
    seed,
    source,
    snapshots,
    deviceFill,
    lag,
    frame: scheduler instanceof SnapshotScheduler ? scheduler.snapshotPeriod : null,
    period: scheduler.period ?? null,
    trace: offered.summary ?? null,
  };

  let closed = false;
  const close = (): void => {
    if (closed) return;
    closed = true;
    offered.close?.();
    observations.close();
  };
  const finish = (counted?: CountedFigures): SimulationResult => {
    const result = { ...setup, warnings: [], boundProven: false, ...observations.finish(counted) };
    close();
    result.boundProven = isBoundProven(result, policy.settings);
    if (length.warmup && result.warmup === 0) {
      hooks.warn?.(`the run ended within --warmup ${warmup}, so its figures cover all of it`);
    }
    return result;
  };
  const { statistics, onMatching } = observations;
  const engine = { onMatching, ...(!snapshots && { lag, deviceFill }) };
  return {
    ports,
    source,
    snapshots,
    deviceFill,
    lag,
    engine,
    onMatching,
    slots,
    warmup,
    scheduler,
    traffic,
    statistics,
    close,
    finish,
  };
}
