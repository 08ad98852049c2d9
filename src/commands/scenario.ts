import { ENDLESS_SLOTS, type Job } from '../control/controller/job.js';
import { createScheduler, policyFigures } from '../scheduling/policies/choice.js';
import { createSnapshotScheduler } from '../scheduling/snapshots/choice.js';
import { OutputFiles } from '../support/output-file.js';
import type { Unwarned } from '../support/warnings.js';
import type { EngineSetup } from '../switch/engine.js';
import type { RunHooks } from './hooks.js';
import { type CountedFigures, Observations } from './observations.js';
import { type OfferedTraffic, openTraffic } from './offered-traffic.js';
import type { ResolvedJob } from './options/resolve.js';
import { isOnPins } from './options/table.js';
import { isBoundProven } from './plan.js';
import type { RunSetup, SimulationResult } from './result.js';
import { runLength, slotsIn } from './run-length.js';

/**
 * A job with its files open and its defaults filled in: all that a run needs but the engine or the controller that
 * steps it. Its `statistics` must be given every slot, in order from 0; they may get them late.
 */
export interface Scenario extends Job {
  ports: number;
  warmup: number;
  /** What a slot engine takes beside the rest. With snapshots, the scheduler does the lag and the fill itself. */
  engine: Pick<EngineSetup, 'lag' | 'deviceFill' | 'onMatching'>;
  /** A runner calls `begin` on these once nothing is left that could refuse the job. */
  files: OutputFiles;
  /** Closes the logs, the trace and the policy. Calling it again does nothing. */
  close(): void;
  /** Closes, and gives the result of the slots that the statistics saw. */
  finish(ending?: Ending): Unwarned<SimulationResult>;
}

/** What only the runner knows. */
export interface Ending {
  failure?: string;
  /** The lag that it chose for the link. */
  lag?: number;
  /** What a device counted, in place of cells that the host never saw. */
  counted?: CountedFigures;
}

/** What a runner has opened already. The scenario then closes `offered`. */
interface Opened {
  offered?: OfferedTraffic;
  files?: OutputFiles;
}

export async function prepareScenario(
  job: ResolvedJob,
  hooks: RunHooks = {},
  { offered, files = new OutputFiles(hooks.warn) }: Opened = {},
): Promise<Scenario> {
  offered ??= await openTraffic(job.traffic, hooks);
  const releases = [() => offered.close?.()];
  try {
    return await assemble(job, { offered, files, releases }, hooks);
  } catch (error) {
    for (const release of releases) release();
    throw error;
  }
}

async function assemble(
  job: ResolvedJob,
  { offered, files, releases }: Required<Opened> & { releases: (() => void)[] },
  hooks: RunHooks,
): Promise<Scenario> {
  const { policy, tables, deviceFill, lag = 0 } = job.planning;
  const { source, seed } = job.traffic;
  const { traffic, ports, load, endless, unevenForStz, transfers } = offered;
  const { duration } = job.length;
  // At a fixed rate a time is a count of slots, so the run repeats and equals a simulation.
  const slotsInTime = slotsIn(duration, job.pace.slotRate);
  const asked = { ...job.length, ...(!job.traffic.trace && slotsInTime && { slots: slotsInTime }) };

  const mustDrain = !endless && asked.slots === undefined;
  const { warn, notify } = hooks;
  const atClose = (release: () => void): void => void releases.push(release);
  const context = { ports, load, seed, mustDrain, lag, tables, deviceFill, warn, notify, atClose };
  const fromSnapshots = job.planning.snapshots ? await createSnapshotScheduler(policy, context) : undefined;
  const scheduler = fromSnapshots ?? (await createScheduler(policy, context));
  const snapshots = fromSnapshots?.setup;
  if (unevenForStz && !deviceFill && policy.entry.needs?.evenTraffic?.(policy.settings)) {
    hooks.warn?.(snapshots ? unevenForStz.replace('--fill', '--device-fill') : unevenForStz);
  }

  const { period = 1 } = scheduler;
  const gathering = deviceFill ? 0 : (scheduler.gathering ?? 0);
  const shape = {
    ports,
    load,
    period,
    gathering,
    blindStart: scheduler.blindStart,
    deviceFill,
    endless,
    transfers,
    reconfig: scheduler.reconfig?.delay,
  };
  const { slots, warmup } = runLength(asked, shape, hooks);
  const timed = duration !== undefined;
  const observations = new Observations(
    { offered, scheduler, lag, slots, warmup, timed, source },
    job.outputs,
    files,
    hooks,
  );

  let closed = false;
  const close = (): void => {
    if (closed) return;
    closed = true;
    for (const release of releases) release();
    observations.close();
  };
  const finish = (ending: Ending = {}): Unwarned<SimulationResult> => {
    const figures = observations.finish(ending.counted);
    close();
    if (job.length.warmup && figures.warmup === 0) {
      hooks.warn?.(`the run ended within --warmup ${warmup}, so its figures cover all of it`);
    }
    // The options say nothing of what enters at a board's pins, so the result gives what was counted.
    const isOutside = job.target.kind === 'board' && isOnPins(job.traffic);
    const setup: RunSetup = {
      ports,
      ...policyFigures(policy, ports),
      traffic: isOutside ? 'outside' : offered.name,
      load: isOutside ? figures.offeredLoad : load,
      seed,
      source,
      snapshots: snapshots !== undefined,
      deviceFill,
      lag: ending.lag ?? lag,
      frame: snapshots?.period ?? null,
      period: scheduler.period ?? null,
      trace: offered.summary ?? null,
    };
    const failure = ending.failure ?? files.failure;
    return {
      // A lag that was chosen for the link is part of what repeats the run.
      options: { ...job.options, ...(setup.lag > 0 && { lag: setup.lag }) },
      ...setup,
      boundProven: isBoundProven({ ...setup, queueBound: figures.queueBound }, policy.settings),
      ...figures,
      ...(failure !== undefined && { failure }),
    };
  };
  const { statistics, onMatching } = observations;
  return {
    ...job.pace,
    ports,
    // A packet fabric sits on the device's ingress pins.
    source: source === 'packets' ? 'ports' : source,
    snapshots,
    deviceFill,
    lag,
    engine: { onMatching, ...(!snapshots && { lag, deviceFill }) },
    onMatching,
    // A trace that drains before its time is up still ends the run.
    slots: timed && slots !== Infinity ? (slotsInTime ?? ENDLESS_SLOTS) : slots,
    durationMs: timed ? duration * 1000 : undefined,
    warmup,
    scheduler,
    traffic,
    statistics,
    files,
    close,
    finish,
  };
}
