import { DeviceFill } from '../../switch/device-fill.js';
import type { Scheduler } from '../../switch/policy.js';
import type { VoqMatrix } from '../../switch/queues.js';
import type { Schedule } from '../../switch/schedule.js';
import { openSpan, writeStep } from '../../switch/span.js';
import type { PlannedSpan } from './planner.js';

/** Does with a span what a device does: a crosspoint serves whatever is waiting, and fill acts on the real queues. */
export class SpanPlayer implements Scheduler {
  span: PlannedSpan;
  /** The slot after the span's last. */
  end = 0;
  readonly fill?: DeviceFill;

  constructor(ports: number, deviceFill = false) {
    this.span = { ...openSpan(ports, 0), marked: false };
    if (deviceFill) this.fill = new DeviceFill(ports);
  }

  load(span: PlannedSpan, end: number): void {
    this.span = span;
    this.end = end;
  }

  schedule(slot: number, _queues: VoqMatrix, schedule: Schedule): void {
    writeStep(this.span, slot - this.end + this.span.slots, schedule);
  }
}
