import type { Connection } from '../../control/controller/connection.js';
import type { LinePort } from '../../control/controller/line-port.js';
import type { Mismatch } from '../../control/controller/mismatch.js';
import type { RunForgotten } from '../../control/controller/reconnector.js';
import type { RunLoop } from '../../control/controller/run-loop.js';
import type { SnapshotStatistics } from '../../measure/statistics/snapshot-statistics.js';
import { formatMegahertz, formatNumber } from '../../support/format.js';
import type { RunHooks } from '../hooks.js';
import type { DeviceJob } from '../options/resolve.js';
import { OPTIONS } from '../options/table.js';
import type { Scenario } from '../scenario.js';
import type { Greeted } from './lag-choice.js';
import type { Check, RealTimeFigures, RunResult } from './result.js';

/** How far a run got. Each part is there once the step before it has succeeded. */
export interface Reached {
  device?: Greeted;
  scenario?: Scenario;
  connection?: Connection;
  lag?: number;
  /** Set if the host does not see the cells. It then has the run's figures. */
  counted?: SnapshotStatistics;
  loop?: RunLoop;
  audited?: boolean;
  mismatch?: Mismatch;
  failure?: string;
  /** Set in place of a failure if the run is to start afresh. */
  forgotten?: RunForgotten;
}

export function deviceFigures(
  { link, bytesSent, bytesReceived, damagedLines }: LinePort,
  { connection, loop, scenario, counted, audited, mismatch }: Reached,
  job: DeviceJob,
  hooks: RunHooks,
): Pick<RunResult, 'link' | 'device' | 'deviceSeries' | 'mismatch'> {
  const { identity, status, window } = connection ?? {};
  const { target } = job;
  const telemetry = loop?.telemetry;
  const blindChecks: Check[] = ['conservation', job.planning.deviceFill ? 'ports' : 'visits'];
  if (scenario?.snapshots?.tableWords) blindChecks.push('service');
  return {
    link: {
      baud:
        identity?.baud ?? (target.kind === 'board' ? target : target.options).baud ?? OPTIONS.baud.default,
      bytesSent,
      bytesReceived,
      retransmits: window?.retransmits ?? 0,
      damagedLines,
      utilization: telemetry?.utilization ?? 0,
    },
    device: {
      name: link.name,
      clockHz: identity?.clockHz ?? 0,
      fifoWords: identity?.fifoWords ?? 0,
      slotRate: job.pace.slotRate ?? null,
      cycles: status?.cycle ?? 0,
      slots: status?.slot ?? 0,
      served: status?.served ?? 0,
      underruns: telemetry?.underruns ?? 0,
      coastedSlots: telemetry?.coastedSlots ?? 0,
      waitingShare: job.pace.slotRate === undefined ? (status?.waits ?? 0) / (status?.cycle || 1) : null,
      underrunsAt: telemetry?.places ?? [],
      phaseTiming: telemetry?.phases ?? [],
      watchdogTripped: status?.tripped ?? false,
      agreed: audited === true && !mismatch,
      checks: counted ? blindChecks : ['departures', 'queues'],
      ...realTimeFigures(connection, job, hooks),
    },
    deviceSeries: telemetry?.series ?? { slot: [], fifoLevel: [], linkUse: [] },
    ...(mismatch && { mismatch }),
  };
}

/** Also warns of a clock that fell behind. */
function realTimeFigures(
  connection: Connection | undefined,
  { pace: { slotRate }, target }: DeviceJob,
  { warn }: RunHooks,
): RealTimeFigures {
  if (!connection || slotRate === undefined || target.kind === 'emulated') {
    return { slowClockHz: null, worstStallMs: null };
  }
  const { identity, port, clock, worstStallMs } = connection;
  const { slowClockHz } = clock;
  if (slowClockHz !== null) {
    warn?.(
      `${port.link.name} fell behind real time: its ${formatMegahertz(identity.clockHz)} clock ran at ` +
        `${formatMegahertz(slowClockHz)}, so this run tested ${formatNumber((slotRate * slowClockHz) / identity.clockHz)} ` +
        `slots/s and not ${formatNumber(slotRate)}`,
    );
  }
  return { slowClockHz, worstStallMs };
}
