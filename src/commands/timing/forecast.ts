import { chooseLag, type PeriodShape } from '../../control/controller/snapshots/lag.js';
import { type HostCompute, measureHostCompute } from '../../control/timing/host-compute.js';
import { longRunMargin } from '../../control/timing/long-run.js';
import { loopOf, type Survey } from '../../control/timing/loop.js';
import { Rehearsal } from '../../control/timing/rehearsal.js';
import { WordFlow } from '../../control/timing/word-flow.js';
import { formatNumber } from '../../support/format.js';
import { fabricRate } from '../device/fit.js';
import type { DeviceJob } from '../options/resolve.js';
import { prepareScenario, type Scenario } from '../scenario.js';
import type { TimingHooks } from './hooks.js';

/** A rate must hold for a run this many times as long as the one that was described. */
export const LONG_RUN = 100;
/** The slots, times the ports, that a rehearsal aims for at most. They take a few seconds. */
const REHEARSED_CELLS = 2 ** 24;
/** Fewer than these show no steady state. */
const LEAST = { slots: 20_000, periods: 5 };
/** A UART's rate may be off by a hundredth. */
const BAUD_MARGIN = 1.01;
/** Stands in for `longRunMargin` where that cannot tell. */
const GUESSED_MARGIN = 1.2;

export type ModelLimit = 'wire' | 'window' | 'fabric';

/** What a job's words allow over a long run, found without running them. */
export interface Forecast {
  host: HostCompute;
  limit: ModelLimit;
  /** The highest rate at which the device rides out a stall of this length. 0 if none does. */
  highestRate(stallMs: number): number;
  /** The longest stall that it rides out at a rate, whenever that comes. */
  coverMs(slotRate: number): number;
  /** The lag that a snapshot run must be given to ride out a stall, where the one that it would choose is too short. */
  longerLag(slotRate: number, stallMs: number): number | undefined;
}

/** `shape` is the job's scenario at its own length. */
export async function forecast(
  job: DeviceJob,
  shape: Pick<Scenario, 'slots' | 'scheduler' | 'snapshots'>,
  survey: Survey,
  hooks: TimingHooks,
): Promise<Forecast> {
  const { duration } = job.length;
  const { lag } = job.planning;
  const { snapshots } = shape;
  const period = snapshots?.period ?? shape.scheduler.period ?? 1;
  const fabric = fabricRate(job, survey.identity);
  const isRecording = shape.slots === Infinity;
  const most = Math.ceil(REHEARSED_CELLS / survey.identity.ports);
  const least = isRecording ? Infinity : Math.max(LEAST.slots, LEAST.periods * Math.min(period, most));

  // The lag and a run's length in slots may depend on the rate, so a short rehearsal first finds that roughly.
  const choosesLag = snapshots !== undefined && lag === undefined;
  let rate = fabric;
  if (choosesLag || duration !== undefined) {
    const pilot = await rehearse(job, survey, { slots: least, leastSlots: 0, rate, snapshots }, hooks);
    rate = Math.max(Math.min(pilot.flow.highestRate(), fabric), 1);
  }
  const runSlots = duration === undefined ? shape.slots : Math.ceil(duration * rate);
  const longSlots = LONG_RUN * runSlots;
  const slots = Math.max(least, Math.min(longSlots, most));
  const { flow, host } = await rehearse(
    job,
    survey,
    { slots, leastSlots: isRecording ? Infinity : LEAST.slots, rate, snapshots },
    hooks,
  );

  const isSeen = isRecording || (flow.words.slots >= longSlots && survey.errorRate === 0 && !choosesLag);
  const unseen = isSeen ? 1 : longRunMargin(flow, period, longSlots);
  if (unseen === undefined) {
    hooks.warn?.(
      `${formatNumber(flow.words.slots)} slots are too few periods to foresee a long run, so the margin for it is a guess`,
    );
  }
  const margin = BAUD_MARGIN * (unseen ?? GUESSED_MARGIN);
  const linkRate = flow.highestRate() / margin;
  const coverMs = (slotRate: number): number =>
    slotRate > Math.min(linkRate, fabric) ? 0 : Math.max(flow.coverMs(slotRate * margin), 0);
  return {
    host,
    limit: linkRate >= fabric ? 'fabric' : linkLimit(flow),
    highestRate: (stallMs) => Math.min(Math.floor(flow.highestRate(stallMs) / margin), fabric),
    coverMs,
    longerLag: (slotRate, stallMs) =>
      choosesLag && slotRate > 0 && coverMs(slotRate) < stallMs
        ? flow.loop.lag(slotRate, stallMs)
        : undefined,
  };
}

async function rehearse(
  job: DeviceJob,
  survey: Survey,
  {
    slots,
    leastSlots,
    rate,
    snapshots,
  }: { slots: number; leastSlots: number; rate: number; snapshots?: PeriodShape },
  { signal, planProgress, readProgress }: TimingHooks,
): Promise<{ flow: WordFlow; host: HostCompute }> {
  const length = slots === Infinity ? {} : { slots };
  const { identity, roundTripMs } = survey;
  const lag =
    snapshots === undefined
      ? job.planning.lag
      : (job.planning.lag ?? chooseLag(rate, roundTripMs, identity, snapshots));
  const scenario = await prepareScenario(
    { ...job, length, planning: { ...job.planning, lag } },
    { readProgress },
  );
  try {
    const rehearsal = new Rehearsal(scenario, identity);
    const progress = (done: number): void => planProgress?.(done, slots);
    const host = await measureHostCompute(rehearsal, leastSlots, { signal, progress });
    const { words } = rehearsal;
    const loop = loopOf(
      { source: scenario.source, lag: job.planning.lag },
      survey,
      snapshots && { ...snapshots, bytes: words.snapshotBytes, longestTable: words.longestTable },
    );
    return { flow: new WordFlow(words, loop, survey.errorRate), host };
  } finally {
    scenario.close();
  }
}

/** The window binds if a FIFO of words cannot keep the wire busy until a credit is back, or if more lag would help. */
function linkLimit(flow: WordFlow): ModelLimit {
  const { loop, words } = flow;
  const [lagged, unlagged] = [loop, { ...loop, lag: () => Infinity }].map((each) =>
    new WordFlow(words, each).highestRate(),
  );
  return unlagged > 1.05 * lagged || loop.fifoWords * flow.meanWordMs < loop.creditMs ? 'window' : 'wire';
}
