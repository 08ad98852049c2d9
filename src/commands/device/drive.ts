import type { BoardFrames } from '../../control/controller/board-frames.js';
import { Connection } from '../../control/controller/connection.js';
import { handshake, measureRoundTrip } from '../../control/controller/handshake.js';
import { ENDLESS_SLOTS, type Job } from '../../control/controller/job.js';
import type { LinePort } from '../../control/controller/line-port.js';
import { loopFor } from '../../control/controller/loop-for.js';
import { Reconnector, RunForgotten } from '../../control/controller/reconnector.js';
import type { RunLoop } from '../../control/controller/run-loop.js';
import type { Telemetry } from '../../control/controller/telemetry.js';
import { SnapshotStatistics } from '../../measure/statistics/snapshot-statistics.js';
import { RunError } from '../../support/errors.js';
import { counted, formatNumber } from '../../support/format.js';
import type { Unwarned } from '../../support/warnings.js';
import { DeviceLost } from '../../wire/link/link.js';
import type { Status } from '../../wire/protocol/reports.js';
import type { DeviceHooks, RunView } from '../hooks.js';
import type { DeviceJob } from '../options/resolve.js';
import { isOnPins } from '../options/table.js';
import { isCutShort, startTimer } from '../run-length.js';
import type { Scenario } from '../scenario.js';
import { deviceFigures, type Reached } from './device-figures.js';
import { checkFit } from './fit.js';
import { type Greeted, linkedTo, needsRoundTrip } from './lag-choice.js';
import { chooseNonce } from './open-link.js';
import { warnOfPace } from './pace-warnings.js';
import type { RunResult } from './result.js';
import { emptied, gapFigures, joinStretches, queuedIn, restOf } from './stretches.js';

const RECONNECT_HINT = '; with --reconnect the run would wait for the device and go on';

export interface DriveHooks extends DeviceHooks {
  /** For a search that only asks whether there is an underrun. */
  stopAtUnderrun?: boolean;
  /** Counts a packet fabric's frames. Only an outside device has to be asked, or can be reset. */
  frames?: Pick<BoardFrames, 'figures'> & Partial<Pick<BoardFrames, 'poll' | 'restart'>>;
}

/** Opens a job's scenario. It is told of the device, if that has answered. */
type Prepare = (device: Greeted | undefined, job: DeviceJob) => Promise<Scenario>;

/** Runs a job over an open port. */
export function drive(
  port: LinePort,
  prepare: Prepare,
  job: DeviceJob,
  hooks: DriveHooks = {},
): Promise<Unwarned<RunResult>> {
  return new DeviceRun(port, prepare, job, hooks).run();
}

/** A stretch is what a device runs from one hello. With `--reconnect`, a device that forgets the run begins another. */
class DeviceRun {
  private readonly reconnector?: Reconnector;
  /** The stretches that have ended, as one result. */
  private earlier?: Unwarned<RunResult>;
  private look?: () => RunView;
  private startedAt?: number;

  constructor(
    private readonly port: LinePort,
    private readonly prepare: Prepare,
    private readonly job: DeviceJob,
    private readonly hooks: DriveHooks,
  ) {
    if (job.pace.reconnect) this.reconnector = new Reconnector(job.pace.slotRate, hooks.notify);
  }

  async run(): Promise<Unwarned<RunResult>> {
    const { reconnector, port, hooks } = this;
    let [job, device]: [DeviceJob, Greeted?] = [this.job];
    for (;;) {
      const reached: Reached = { device };
      const stretch = await this.runStretch(job, reached);
      const { forgotten, connection, scenario } = reached;
      const ended = forgotten ? emptied(stretch, connection?.status) : stretch;
      const result = this.earlier ? joinStretches(this.earlier, ended) : ended;
      if (!reconnector) return result;
      if (!forgotten || !scenario)
        return { ...result, ...gapFigures(reconnector, result, this.job, hooks.warn) };

      forgotten.gap.lostCells = queuedIn(connection?.status);
      forgotten.gap.lostFrames = hooks.frames?.restart?.(forgotten.wasReset) ?? 0;
      reconnector.slotsBefore = result.slots;
      this.earlier = result;
      const seconds = (port.link.now() - (this.startedAt ?? 0)) / 1000;
      job = restOf(this.job, scenario.slots - ended.slots, seconds);
      device = { ...reached.device, identity: forgotten.identity };
      // Until the next stretch begins, this one's counts are in `earlier`.
      const last = this.look?.() as RunView;
      this.look = () => ({ ...last, ...this.totals(), lengths: new Int32Array(last.lengths.length) });
    }
  }

  private async runStretch(job: DeviceJob, reached: Reached): Promise<Unwarned<RunResult>> {
    const { port, hooks } = this;
    try {
      reached.device ??= await greet(port, job);
      const { device } = reached;
      const scenario = await this.prepare(device, job);
      reached.scenario = scenario;
      const { snapshots, source, warmup } = scenario;
      const planned = linkedTo(device, job, scenario, hooks.warn);
      reached.lag = planned.lag;
      if (snapshots && source === 'ports') reached.counted = new SnapshotStatistics(warmup, snapshots.period);
      reached.connection = new Connection(port, device.identity, this.reconnector);
      reached.loop = loopFor(reached.connection, planned, reached.counted);
      scenario.files.begin();
      await this.control(reached.connection, reached.loop, planned, reached);
    } catch (error) {
      if (!(error instanceof RunError)) {
        reached.scenario?.close();
        throw error;
      }
      if (error instanceof RunForgotten) reached.forgotten = error;
      else
        reached.failure = error.message + (reached.loop && couldReconnect(job, error) ? RECONNECT_HINT : '');
    }
    const { lag, failure, counted, scenario = await this.prepare(undefined, job) } = reached;
    if (reached.connection) warnOfPace(job, reached.connection, hooks.warn, scenario.snapshots?.period);
    const figures = scenario.finish({ lag, failure, counted: counted?.figures() });
    const unseen = counted && { maxQueue: null, queueSeries: counted.queueSeries(), voqs: null };
    // Only a run with `snapshots` has cells that go unseen, and `run` gives such a one the wider type.
    return { ...figures, ...(unseen as object), ...deviceFigures(port, reached, job, hooks) };
  }

  private async control(connection: Connection, loop: RunLoop, job: Job, reached: Reached): Promise<void> {
    const { hooks, reconnector, port } = this;
    const { telemetry } = loop;
    const isTimeUp = startTimer(job, port.link);
    const slotsBefore = this.earlier?.slots ?? 0;
    const total = job.slots >= ENDLESS_SLOTS ? undefined : slotsBefore + job.slots;
    let interrupted = false;
    const wantsStop = (underruns: number): boolean => {
      hooks.progress?.(slotsBefore + loop.confirmed, total);
      interrupted = hooks.signal?.aborted === true;
      return interrupted || isTimeUp(underruns) || (hooks.stopAtUnderrun === true && underruns > 0);
    };
    // A device that is away misses its slots, as in an underrun.
    if (reconnector) reconnector.wantsStop = () => wantsStop(1);
    this.watch(() => this.viewOf(connection, loop, job));
    reached.mismatch = await loop.run(() => {
      hooks.frames?.poll?.();
      return wantsStop(telemetry.underruns);
    });
    reached.audited = true;
    if (reached.mismatch) {
      reached.failure = reached.mismatch.message;
    } else if (isCutShort(job, interrupted)) {
      reached.failure = `interrupted after ${formatNumber(slotsBefore + loop.confirmed)} slots; the crosspoints are open`;
    } else {
      reached.failure = this.describeUnderruns(loop, job);
    }
  }

  /** Those in a gap are no failure, since the user has asked to go on after one. */
  private describeUnderruns({ telemetry }: RunLoop, job: Job): string | undefined {
    const { earlier, reconnector } = this;
    const inGaps = reconnector?.totals.underruns ?? 0;
    const underruns = (earlier?.device.underruns ?? 0) + telemetry.underruns - inGaps;
    if (underruns === 0) return undefined;
    const first = earlier?.device.underrunsAt[0] ?? telemetry.places[0];
    const slot = first.slot + (earlier?.device.underruns === 0 ? earlier.slots : 0);
    const phase = job.scheduler.timetable ? ` (${first.phase})` : '';
    const place = inGaps > 0 ? ' outside the gaps' : `, the first before slot ${formatNumber(slot)}${phase}`;
    return (
      `${counted(underruns, 'underrun')}${place}; \`xbarctl timing\` finds the rate that holds` +
      (job.snapshots ? ', or try a longer --lag or --period' : '')
    );
  }

  private watch(look: () => RunView): void {
    this.look = look;
    if (this.startedAt !== undefined) return;
    this.startedAt = this.port.link.now();
    this.hooks.watch?.(() => (this.look ?? look)());
  }

  private viewOf(
    { identity, status, window }: Connection,
    { lengths, telemetry }: RunLoop,
    job: Job,
  ): RunView {
    const { reconnector, port, hooks, earlier } = this;
    return {
      ports: identity.ports,
      phase: job.scheduler.timetable?.phaseAt(status?.slot ?? 0),
      lengths,
      fifoLevel: status?.fifoLevel ?? 0,
      fifoWords: identity.fifoWords,
      ...this.totals(status, telemetry),
      retransmits: (earlier?.link.retransmits ?? 0) + window.retransmits,
      damagedLines: port.damagedLines,
      frames: hooks.frames?.figures(),
      reconnects: reconnector?.reconnects,
      lost: reconnector?.current?.cause,
    };
  }

  private totals(status?: Status, telemetry?: Telemetry) {
    const { earlier } = this;
    return {
      slot: (earlier?.slots ?? 0) + (status?.slot ?? 0),
      arrived: (earlier?.arrived ?? 0) + (status?.arrived ?? 0),
      served: (earlier?.served ?? 0) + (status?.served ?? 0),
      dropped: (earlier?.dropped ?? 0) + (status?.dropped ?? 0),
      underruns: (earlier?.device.underruns ?? 0) + (telemetry?.underruns ?? 0),
      coastedSlots: (earlier?.device.coastedSlots ?? 0) + (telemetry?.coastedSlots ?? 0),
    };
  }
}

function couldReconnect(job: DeviceJob, error: RunError): boolean {
  return error instanceof DeviceLost && job.target.kind === 'board' && isOnPins(job.traffic);
}

async function greet(port: LinePort, job: DeviceJob): Promise<Greeted> {
  const identity = await handshake(port, chooseNonce(job.target));
  checkFit(job, identity, port.link.name);
  return {
    identity,
    roundTripMs: needsRoundTrip(job) ? await measureRoundTrip(port, identity.nonce) : undefined,
  };
}
