import { marginOf } from '../../measure/statistics/batch-means.js';
import type { SimulationResult } from '../result.js';

/** One run's result: a row of results.csv, and an entry of `runs` in results.json. See docs/sweeps.md. */
export type Row = ReturnType<typeof rowOf>;

type Steady = (value: number | null | undefined) => number | null;

export function rowOf(policy: string, result: SimulationResult) {
  const { unstable, confidence95, phases, periods } = result;
  // What a growing queue averages to tells only how long the run was.
  const steady: Steady = (value) => (unstable ? null : (value ?? null));
  return {
    policy,
    ports: result.ports,
    load: result.load,
    seed: result.seed,
    traffic: result.traffic,
    slots: result.slots,
    warmup: result.warmup,
    arrived: result.arrived,
    served: result.served,
    queued: result.queued,
    dropped: result.dropped,
    unstable,
    meanQueue: steady(result.meanQueue),
    meanQueueMargin: marginOf(result.meanQueue, confidence95.meanQueue),
    maxQueue: result.maxQueue,
    meanDelay: steady(result.meanDelay),
    meanDelayMargin: marginOf(result.meanDelay, confidence95.meanDelay),
    delayP50: steady(result.delay?.p50),
    delayP90: steady(result.delay?.p90),
    delayP99: steady(result.delay?.p99),
    delayP999: steady(result.delay?.p999),
    maxDelay: result.delay?.max ?? null,
    b: result.period,
    d: phases?.d ?? null,
    s: phases?.s ?? null,
    queueBound: result.queueBound,
    periods: periods?.count ?? null,
    periodsWithW: periods?.withW ?? null,
    periodsWithH: periods?.withH ?? null,
    periodsWithBacklog: periods?.withBacklog ?? null,
    ...darkColumns(result),
    ...completionColumns(result, steady),
  };
}

// These columns are there only where they apply.

function darkColumns({ reconfig, reconfigurations, darkShare }: SimulationResult) {
  return reconfig === null ? undefined : { reconfig, reconfigurations, darkShare };
}

function completionColumns({ completion, coflowCompletion: coflows }: SimulationResult, steady: Steady) {
  if (!completion) return undefined;
  return {
    completed: completion.count,
    unfinished: completion.unfinished,
    completionMean: steady(completion.mean),
    completionMedian: steady(completion.median),
    completionP99: steady(completion.p99),
    slowdownMean: steady(completion.slowdown.mean),
    slowdownP99: steady(completion.slowdown.p99),
    ...(completion.seconds && {
      completionMeanSeconds: steady(completion.seconds.mean),
      completionP99Seconds: steady(completion.seconds.p99),
    }),
    ...(coflows && {
      coflowsCompleted: coflows.count,
      coflowsUnfinished: coflows.unfinished,
      coflowMean: steady(coflows.mean),
      coflowP99: steady(coflows.p99),
    }),
  };
}
