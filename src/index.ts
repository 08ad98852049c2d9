// The library. Whatever is exported here must keep working in every later release, so add to it with care.

export type { AnyRunResult, RunResult } from './commands/device/result.js';
export type { DriverRunResult } from './commands/device/run-driver.js';
export type { DeviceHooks, RunHooks } from './commands/hooks.js';
export type {
  DeviceRunOptions,
  DriverOptions,
  PlanOptions,
  RunOptions,
  SweepOptions,
} from './commands/library.js';
export { plan, run, simulate, sweep, timing } from './commands/library.js';
export type { Plan } from './commands/plan.js';
export type { SimulationResult } from './commands/result.js';
export type { SweepResults } from './commands/sweep/results.js';
export type { TimingResult } from './commands/timing/timing.js';
export type { Driver, DriverChange, DriverFactory, DriverSetup } from './control/driver/driver.js';
export { heaviestMatching, optimalClearing } from './scheduling/matching/public.js';
// The names under which periods were first released.
export type {
  Arrival,
  PeriodPolicyFactory,
  PeriodPolicyFactory as FramePolicyFactory,
  Policy,
  PolicyFactory,
  PolicySetup,
} from './scheduling/policies/user/api.js';
export { InputError } from './support/errors.js';
export type {
  HeldMatching,
  Measurement,
  Period,
  Period as Frame,
  PeriodPolicy,
  PeriodPolicy as FramePolicy,
  Table,
} from './switch/period-policy.js';
export type { Queues } from './switch/queues.js';
export { writeReport } from './views/write-report.js';
