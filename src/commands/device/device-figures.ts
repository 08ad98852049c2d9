import type { Connection } from '../../control/controller/connection.js';
import type { LinePort } from '../../control/controller/line-port.js';
import type { Mismatch } from '../../control/controller/mismatch.js';
import { checkBaud } from '../../hardware/options.js';
import type { RunHooks } from '../hooks.js';
import type { DeviceSettings } from './options.js';
import { realTimeFigures } from './real-time.js';
import type { Check, RunResult } from './result.js';
import type { Steering } from './steering.js';

/** How far a run got. Each part is there once the step before it has succeeded. */
export interface Progress {
  connection?: Connection;
  steering?: Steering;
  audited?: boolean;
  mismatch?: Mismatch;
  failure?: string;
}

export function deviceFigures(
  { link, bytesSent, bytesReceived, damagedLines }: LinePort,
  { connection, steering, audited, mismatch, failure }: Progress,
  settings: DeviceSettings,
  hooks: RunHooks,
): Pick<RunResult, 'link' | 'device' | 'deviceSeries' | 'mismatch' | 'failure'> {
  const { identity, status, window } = connection ?? {};
  const telemetry = steering?.loop.telemetry;
  return {
    link: {
      baud: identity?.baud ?? checkBaud(settings.link.baud),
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
      slotRate: settings.slotRate ?? null,
      cycles: status?.cycle ?? 0,
      slots: status?.slot ?? 0,
      served: status?.served ?? 0,
      underruns: telemetry?.underruns ?? 0,
      underrunsAt: telemetry?.places ?? [],
      phaseTiming: telemetry?.phases ?? [],
      watchdogTripped: status?.tripped ?? false,
      agreed: audited === true && !mismatch,
      checks: checksOf(steering, settings),
      ...realTimeFigures(connection, settings, hooks),
    },
    deviceSeries: telemetry?.series ?? { slot: [], fifoLevel: [], linkUse: [] },
    ...(mismatch && { mismatch }),
    ...(failure !== undefined && { failure }),
  };
}

function checksOf(steering: Steering | undefined, { deviceFill }: DeviceSettings): Check[] {
  if (!steering?.counted) return ['departures', 'queues'];
  return ['conservation', deviceFill ? 'ports' : 'visits'];
}
