import { Stz } from '../scheduling/policies/stz.js';
import { queueBound } from '../scheduling/policies/stz-lengths.js';
import type { SlotObserver, SlotRecord } from '../switch/cells.js';
import type { DarkFigures, DarkMeter } from '../switch/dark-meter.js';
import type { Scheduler } from '../switch/policy.js';
import type { SlotTraceWriter } from '../traffic/traces/slot-trace-writer.js';
import type { QueueFigures, StzFigures } from './statistics/figures.js';
import { PeriodAudit } from './statistics/period-audit.js';
import { PhaseMeter } from './statistics/phase-meter.js';
import { QueueStatistics } from './statistics/queue-statistics.js';

export interface CellLogs {
  arrivals?: SlotTraceWriter;
  departures?: SlotTraceWriter;
}

interface StatisticsSetup {
  ports: number;
  scheduler: Scheduler;
  warmup: number;
  lag: number;
  logs: CellLogs;
  /** They are shown the same slots. */
  others?: SlotObserver[];
}

/**
 * Keeps all of a run's statistics and logs. It never looks at the engine's queues, so a controller
 * can feed it late, with only the slots that a device has confirmed.
 */
export class RunStatistics implements SlotObserver {
  private readonly ports: number;
  private readonly logs: CellLogs;
  private readonly others: SlotObserver[];
  private readonly dark?: DarkMeter;
  private readonly bound: Scheduler['bound'];
  private readonly queues: QueueStatistics;
  private readonly stz?: { policy: Stz; meter: PhaseMeter; audit: PeriodAudit };

  constructor({ ports, scheduler, warmup, lag, logs, others = [] }: StatisticsSetup) {
    this.ports = ports;
    this.logs = logs;
    this.dark = scheduler.reconfig;
    this.bound = scheduler.bound;
    this.others = others;
    this.queues = new QueueStatistics(ports, warmup, scheduler.period ?? 1);
    if (scheduler instanceof Stz) {
      const meter = new PhaseMeter(ports, scheduler.timetable, scheduler.period);
      const audit = new PeriodAudit(ports, scheduler.lengths, lag);
      scheduler.onBacklog = audit.onBacklog;
      this.stz = { policy: scheduler, meter, audit };
    }
  }

  onSlot(record: SlotRecord): void {
    this.queues.onSlot(record);
    this.dark?.advance(record.slot + 1);
    this.stz?.meter.onSlot(record);
    this.stz?.audit.onSlot(record);
    this.logs.departures?.write(record.slot, record.departures);
    this.logs.arrivals?.write(record.slot, record.admitted);
    this.logs.arrivals?.write(record.slot, record.dropped);
    for (let k = 0; k < this.others.length; k++) this.others[k].onSlot(record);
  }

  onIdle(first: number, count: number): void {
    this.queues.onIdle(first, count);
    this.stz?.meter.onIdle(first, count);
    this.stz?.audit.onIdle(first, count);
    for (const other of this.others) other.onIdle(first, count);
  }

  figures(counted?: Partial<QueueFigures>): QueueFigures & StzFigures & DarkFigures {
    const { stz, bound, dark } = this;
    const { queueSeries, voqs, delay, ...headline } = { ...this.queues.figures(), ...counted };
    return {
      ...headline,
      ...(dark?.figures(headline.slots) ?? { reconfigurations: null, darkShare: null }),
      phases: stz?.policy.lengths ?? bound?.phases ?? null,
      queueBound: stz ? queueBound(this.ports, stz.policy.lengths) : (bound?.queue ?? null),
      phaseService: stz?.meter.service() ?? null,
      periods: stz?.audit.periods ?? null,
      backlog: stz?.audit.backlog ?? null,
      // The long ones go last, for whoever reads the JSON by eye.
      delay,
      queueSeries,
      voqs,
    };
  }
}
