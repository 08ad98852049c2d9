// A device that is reset forgets its run. With `--reconnect` the job goes on in a new stretch, and the results are joined.

import type { Reconnector } from '../../control/controller/reconnector.js';
import type { DeviceSeries, PhaseTiming } from '../../control/controller/telemetry.js';
import { counted, flagOf, formatNumber } from '../../support/format.js';
import type { Unwarned } from '../../support/warnings.js';
import type { Status } from '../../wire/protocol/reports.js';
import type { RunHooks } from '../hooks.js';
import type { DeviceJob } from '../options/resolve.js';
import type { PartialResult } from '../result.js';
import type { RunResult } from './result.js';

type Stretch = Unwarned<RunResult>;
type QueueSeries = PartialResult['queueSeries'];

/** The limits of one stretch hold for the whole. */
const MOST = { queuePoints: 1024, samples: 512, underrunPlaces: 100 };
/** These follow cells or slots from the first, and cannot go on without those that the device forgot. */
const SLOT_LOGS = ['arrivals', 'departures', 'schedule', 'completions'] as const;

/** What is left of a job that has `slots` to go, after it has run for `seconds`. */
export function restOf(job: DeviceJob, slots: number, seconds: number): DeviceJob {
  const { duration } = job.length;
  const length =
    duration === undefined
      ? { slots: slots === Infinity ? undefined : Math.max(slots, 0) }
      : { duration: Math.max(duration - seconds, 0) };
  return { ...job, length: { ...length, warmup: 0 }, outputs: {} };
}

export function queuedIn(status?: Status): number {
  return status ? status.arrived - status.served - status.dropped : 0;
}

/** A stretch that the device forgot, with the counts of its last status. The cells that it held count as dropped. */
export function emptied(stretch: Stretch, status?: Status): Stretch {
  const { slot = 0, arrived = 0, served = 0 } = status ?? {};
  return { ...stretch, slots: slot, arrived, served, queued: 0, dropped: arrived - served };
}

/** Counts add up, and means are weighted. Figures that cannot be joined are the later stretch's. */
export function joinStretches(first: Stretch, then: Stretch): Stretch {
  const sum = (count: (stretch: Stretch) => number): number => count(first) + count(then);
  const mean = (value: (stretch: Stretch) => number | null, weight: (stretch: Stretch) => number): number =>
    sum((stretch) => (value(stretch) ?? 0) * weight(stretch)) / sum(weight) || 0;
  const measured = ({ slots, warmup }: Stretch): number => slots - warmup;
  const [slots, arrived] = [sum(({ slots }) => slots), sum(({ arrived }) => arrived)];
  const offeredLoad = arrived / (first.ports * slots) || 0;
  const laterPlaces = then.device.underrunsAt.map((place) => ({ ...place, slot: first.slots + place.slot }));
  return {
    ...then,
    options: first.options,
    slots,
    warmup: first.warmup,
    arrived,
    served: sum(({ served }) => served),
    dropped: sum(({ dropped }) => dropped),
    load: offeredLoad,
    offeredLoad,
    meanQueue: mean(({ meanQueue }) => meanQueue, measured),
    maxQueue: first.maxQueue === null ? then.maxQueue : Math.max(first.maxQueue, then.maxQueue),
    meanDelay:
      (first.meanDelay ?? then.meanDelay) &&
      mean(
        ({ meanDelay }) => meanDelay,
        (stretch) => (stretch.meanDelay === null ? 0 : (stretch.served * measured(stretch)) / stretch.slots),
      ),
    confidence95: { meanQueue: null, meanDelay: null },
    queueSeries: joinQueueSeries(first, then) as Stretch['queueSeries'],
    ...(then.darkShare !== null && {
      reconfigurations: sum(({ reconfigurations }) => reconfigurations ?? 0),
      darkShare: mean(
        ({ darkShare }) => darkShare,
        ({ slots }) => slots,
      ),
    }),
    link: {
      ...then.link,
      retransmits: sum(({ link }) => link.retransmits),
      utilization: mean(
        ({ link }) => link.utilization,
        ({ device }) => device.cycles,
      ),
    },
    device: {
      ...then.device,
      cycles: sum(({ device }) => device.cycles),
      slots: sum(({ device }) => device.slots),
      served: sum(({ device }) => device.served),
      underruns: sum(({ device }) => device.underruns),
      coastedSlots: sum(({ device }) => device.coastedSlots),
      waitingShare:
        then.device.waitingShare === null
          ? null
          : mean(
              ({ device }) => device.waitingShare,
              ({ device }) => device.cycles,
            ),
      underrunsAt: [...first.device.underrunsAt, ...laterPlaces].slice(0, MOST.underrunPlaces),
      phaseTiming: joinPhaseTiming([...first.device.phaseTiming, ...then.device.phaseTiming]),
      watchdogTripped: first.device.watchdogTripped || then.device.watchdogTripped,
      slowClockHz: first.device.slowClockHz ?? then.device.slowClockHz,
      worstStallMs:
        then.device.worstStallMs === null
          ? null
          : Math.max(first.device.worstStallMs ?? 0, then.device.worstStallMs),
    },
    deviceSeries: joinDeviceSeries(first.deviceSeries, then.deviceSeries, first.slots),
  };
}

/** Lists a run's gaps, and warns of them and of what they left uncounted. */
export function gapFigures(
  { gaps, totals }: Reconnector,
  result: Stretch,
  { outputs }: DeviceJob,
  warn: RunHooks['warn'],
): Pick<RunResult, 'reconnects'> {
  if (totals.count > 0) {
    const underruns = totals.underruns > 0 ? `, which cost ${counted(totals.underruns, 'underrun')}` : '';
    warn?.(
      `the device was out of touch ${counted(totals.count, 'time')}, for ${formatNumber(totals.seconds, 1)} s in all${underruns}`,
    );
  }
  if (totals.restarts > 0) {
    warn?.(
      `the device forgot the run ${counted(totals.restarts, 'time')}, as after a reset; what it did after its last ` +
        'answer went uncounted, and the cells that it held then count as dropped',
    );
    if (result.voqs)
      warn?.(
        "the spread of delays, and the figures of VOQs and phases, cover only the time since the device's last reset",
      );
    for (const log of SLOT_LOGS) {
      if (outputs[log] !== undefined)
        warn?.(`${flagOf(log)} ${outputs[log]} ends at the device's first reset`);
    }
  }
  return { reconnects: gaps };
}

/** Each point goes to the wider point that holds its middle. */
function joinQueueSeries(first: Stretch, then: Stretch): QueueSeries {
  let slotsPerPoint = Math.max(first.queueSeries.slotsPerPoint, then.queueSeries.slotsPerPoint);
  while ((first.slots + then.slots) / slotsPerPoint > MOST.queuePoints) slotsPerPoint *= 2;
  const points: { sum: number; slots: number; max: number }[] = [];
  for (const [{ queueSeries }, start] of [
    [first, 0],
    [then, first.slots],
  ] as const) {
    const { slotsPerPoint: width, mean, max } = queueSeries as QueueSeries;
    for (const [k, cells] of mean.entries()) {
      const index = Math.min(Math.floor((start + (k + 0.5) * width) / slotsPerPoint), MOST.queuePoints - 1);
      while (points.length <= index) points.push({ sum: 0, slots: 0, max: 0 });
      points[index].sum += cells * width;
      points[index].slots += width;
      points[index].max = Math.max(points[index].max, max?.[k] ?? 0);
    }
  }
  const mean = points.map(({ sum, slots }) => sum / slots || 0);
  return { slotsPerPoint, mean, max: then.queueSeries.max && points.map(({ max }) => max) };
}

/** When there are too many samples, the first in each equal part of the run is kept. */
function joinDeviceSeries(first: DeviceSeries, then: DeviceSeries, start: number): DeviceSeries {
  const slot = [...first.slot, ...then.slot.map((slot) => start + slot)];
  const part = (k: number): number => Math.floor((slot[k] * MOST.samples) / (slot[slot.length - 1] + 1));
  const kept = (values: number[]): number[] =>
    values.filter((_, k) => slot.length <= MOST.samples || part(k) !== part(k - 1));
  return {
    slot: kept(slot),
    fifoLevel: kept([...first.fifoLevel, ...then.fifoLevel]),
    linkUse: kept([...first.linkUse, ...then.linkUse]),
  };
}

function joinPhaseTiming(timings: PhaseTiming[]): PhaseTiming[] {
  const byPhase = new Map<string, PhaseTiming>();
  for (const { phase, underruns, leastSlack } of timings) {
    const other = byPhase.get(phase);
    const least = Math.min(leastSlack ?? Infinity, other?.leastSlack ?? Infinity);
    byPhase.set(phase, {
      phase,
      underruns: underruns + (other?.underruns ?? 0),
      leastSlack: least === Infinity ? null : least,
    });
  }
  return [...byPhase.values()];
}
