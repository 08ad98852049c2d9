import type { Traffic } from '../../switch/traffic.js';
import type { Demand } from './demand.js';
import type { TraceOptions } from './options.js';
import type { TraceSummary } from './summary.js';
import type { Transfers } from './transfers.js';

/** A trace that has been read and laid out on ports and slots. */
export interface Workload {
  summary: TraceSummary;
  /** The mean cells a slot for each VOQ. */
  rates: Demand;
  /** The load that time was scaled to, unless the trace plays at its own pace. */
  scaledTo?: number;
  /** Set for flows, whose length makes even mean rates uneven from moment to moment. */
  meanFlowCells?: number;
  /** The options that its warnings have advised. */
  advice?: TraceOptions;
  /** Why the trace can be described but not played. */
  refusal?: string;
  /** Absent where cells stand alone: in a slot trace or a matrix. */
  transfers?: Transfers;
  play(): Traffic;
  close(): void;
}
