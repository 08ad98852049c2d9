import { ENDLESS_SLOTS, type Job } from '../../control/controller/job.js';
import { GuardedDriver } from '../../control/driver/guarded-driver.js';
import { Player } from '../../control/driver/player.js';
import { startSlotClock } from '../../control/driver/slot-clock.js';
import { RunError } from '../../support/errors.js';
import { formatNumber } from '../../support/format.js';
import type { Unwarned } from '../../support/warnings.js';
import type { DeviceHooks } from '../hooks.js';
import type { DriverTarget, ResolvedJob } from '../options/resolve.js';
import type { SimulationResult } from '../result.js';
import { isCutShort, startTimer } from '../run-length.js';
import { prepareScenario } from '../scenario.js';

/** At a slot rate a duration is a count of slots. It is cut short on time only if the driver fell this far behind. */
const FAR_BEHIND_SECONDS = 1;

export interface DriverFigures {
  name: string;
  /** The slot rate that was asked for, or null if each matching followed as soon as the last was set. */
  slotRate: number | null;
  seconds: number;
  /** The matchings that the driver set, without the last call, which opens the switch. */
  changes: number;
  /** Those that were handed over, or finished, more than a slot behind their time. */
  late: number;
  worstLateMs: number;
  /** Of `changes`, those that the switch then reported as they were set. Null if the driver has no `read`. */
  readBack: number | null;
  /** That last call succeeded and, if the driver can read, the switch reported every output open. */
  opened: boolean;
}

/** A run through a driver. No cell is read back, so its simulation figures are those of the host's own queues. */
export interface DriverRunResult extends SimulationResult {
  driver: DriverFigures;
}

export async function runDriver(
  job: ResolvedJob<DriverTarget>,
  hooks: DeviceHooks,
): Promise<Unwarned<DriverRunResult>> {
  const { target } = job;
  const driver = new GuardedDriver(target);
  const scenario = await prepareScenario(job, hooks);
  try {
    const { ports, scheduler, traffic, statistics, slots, slotRate, engine, files } = scenario;
    const player = new Player({ ports, scheduler, traffic, statistics, slots, ...engine });
    player.prepare();

    const failures: string[] = [];
    let seconds = 0;
    let opened = false;
    const setup = { ports, device: target.device, baud: target.baud, slotRate };
    if (await succeeds(driver.start(setup), failures)) {
      const start = performance.now();
      try {
        files.begin();
        hooks.watch?.(() => ({ ...player.look(), fifoLevel: 0, fifoWords: 0, underruns: player.late }));
        await succeeds(play(player, driver, scenario, hooks), failures);
        seconds = (performance.now() - start) / 1000;
      } finally {
        opened = await succeeds(driver.openAll(player.played), failures);
        await succeeds(driver.close(), failures);
      }
      if (failures.length > 0)
        failures.push(`the crosspoints ${opened ? 'are open' : 'may still be CLOSED'}`);
    }

    const { changes, late } = player;
    const worstLateMs = (player.worstLateSlots * 1000) / (slotRate ?? 1);
    const figures = {
      name: driver.name,
      slotRate: slotRate ?? null,
      seconds,
      changes,
      late,
      worstLateMs,
      readBack: driver.readBack,
      opened,
    };
    if (late > 0) hooks.warn?.(describeLateness(figures));
    const simulated = scenario.finish({ failure: failures.join('; ') || undefined });
    files.salvage();
    return { ...simulated, driver: figures };
  } finally {
    scenario.close();
  }
}

async function play(
  player: Player,
  driver: GuardedDriver,
  job: Job,
  { signal, progress }: DeviceHooks,
): Promise<void> {
  const { slotRate } = job;
  const hasHadItsTime = startTimer(job, performance);
  const wantsStop = (): boolean => {
    progress?.(player.played, job.slots < ENDLESS_SLOTS ? job.slots : undefined);
    const isFarBehind = player.worstLateSlots > FAR_BEHIND_SECONDS * (slotRate ?? Infinity);
    return signal?.aborted === true || hasHadItsTime(isFarBehind ? player.late : 0);
  };
  const clock = slotRate === undefined ? undefined : startSlotClock(slotRate);
  const finished = await player.play(
    (change) => driver.set(change),
    clock,
    wantsStop,
    (change) => driver.check(change),
  );
  if (signal?.reason instanceof RunError) throw signal.reason;
  if (isCutShort(job, !finished && signal?.aborted === true)) {
    throw new RunError(`interrupted after ${formatNumber(player.played)} slots`);
  }
}

async function succeeds(work: Promise<unknown>, failures: string[]): Promise<boolean> {
  try {
    await work;
    return true;
  } catch (error) {
    if (!(error instanceof RunError)) throw error;
    failures.push(error.message);
    return false;
  }
}

function describeLateness({ late, changes, worstLateMs }: DriverFigures): string {
  return (
    `${formatNumber(late)} of ${formatNumber(changes)} changes were late, by up to ${formatNumber(worstLateMs, 2)} ms, ` +
    'and the figures assume that none was; lower --slot-rate, or raise --reconfig'
  );
}
