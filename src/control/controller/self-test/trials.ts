import { Birkhoff } from '../../../scheduling/policies/birkhoff.js';
import { RoundRobin } from '../../../scheduling/policies/round-robin.js';
import { Rotor } from '../../../scheduling/snapshots/rotor.js';
import { SnapshotScheduler, type SnapshotSetup } from '../../../scheduling/snapshots/scheduler.js';
import type { Traffic } from '../../../switch/traffic.js';
import { OnboardTraffic } from '../../../traffic/onboard.js';
import type { Identity } from '../../../wire/protocol/reports.js';
import type { Connection } from '../connection.js';
import { ENDLESS_SLOTS, type Job } from '../job.js';
import { loopFor } from '../loop-for.js';
import { coast } from './coasting.js';
import type { Finding } from './witness.js';

const GENERATED_SLOTS = 1000;
/** Cells from the host fill the wire, so a job that has them is shorter. */
const SENT_SLOTS = 100;

/** One check of the self-test: a short run, and how to judge it. */
export interface Trial {
  name: string;
  /** Undefined if the device does not announce what the run needs. */
  run?(connection: Connection): Promise<Finding | undefined>;
  /** Its clock counts are judged too. */
  timed?: boolean;
  /** Some of the host's lines arrive damaged, and some twice. */
  rough?: boolean;
}

/** Jobs that between them use all of the protocol. Each is made once it is known which earlier ones `passed`. */
export function* trialsFor(identity: Identity, passed: (name: string) => boolean): Generator<Trial, void> {
  const { ports, clockHz, fifoWords, slotClocks, fillSlotClocks, snapshotsKept, arrivalBits } = identity;
  const flooded = (changes?: Partial<Job>): Job => ({
    scheduler: new RoundRobin(),
    source: 'host',
    traffic: flood(ports),
    lag: 0,
    slots: 4 * ports,
    statistics: { onSlot(): void {}, onIdle(): void {} },
    ...changes,
  });
  const loaded = (source: Job['source'], changes?: Partial<Job>): Job => {
    const slots = source === 'onboard' ? GENERATED_SLOTS : SENT_SLOTS;
    return flooded({ source, traffic: new OnboardTraffic(ports, 0.9, 1), slots, ...changes });
  };
  const slotRate = clockHz / (2 * slotClocks);
  // However slow the device, this lasts a second at most.
  const paced = { slotRate, slots: Math.min(GENERATED_SLOTS, Math.ceil(slotRate)) };

  yield { name: 'crosspoints and VOQs', run: running(flooded()) };
  const both = 'generator and slot timer';
  yield { name: both, run: running(loaded('onboard', paced)), timed: true };
  if (!passed(both)) {
    yield { name: 'generator', run: running(loaded('onboard')) };
    yield { name: 'slot timer', run: running(flooded({ ...paced, traffic: flood(ports, 1) })), timed: true };
  }

  const source = passed(both) || passed('generator') ? 'onboard' : 'host';
  const filled = running(loaded(source, { deviceFill: true }));
  yield { name: 'device fill', ...(fillSlotClocks > 0 && { run: filled, timed: true }) };
  const rotor = (): Job => loaded(source, inPeriods(identity, new Rotor(1, 2 * ports), 2 * ports));
  yield { name: 'snapshots', ...(snapshotsKept > 0 && { run: running(rotor()) }) };

  // Over the periods, tables of this size pass through every place in the FIFO.
  const words = Math.min(Math.max(ports, Math.ceil(fifoWords / 16)), Math.floor((fifoWords - 1) / 2));
  const tabled = (): Job =>
    loaded(source, inPeriods(identity, new Birkhoff(ports, words), 2 * words + 1, words));
  yield { name: 'tables', ...(arrivalBits > 0 && { run: running(tabled()), timed: true }) };
  const coasting: Trial['run'] = (connection) => coast(connection, Math.min(ports, words));
  yield { name: 'coasting', ...(arrivalBits > 0 && { run: coasting }) };

  yield { name: 'held words', run: running(flooded({ scheduler: new RoundRobin(3) })) };
  yield { name: 'clocks of a slot', run: running(flooded()), timed: true };
  yield { name: 'damaged and repeated lines', run: running(loaded('host', { slots: 12 })), rough: true };
  yield { name: 'stop', run: running(loaded('host', { slots: ENDLESS_SLOTS }), 1) };
  yield { name: 'guard time', run: running(flooded({ guard: 3 })), timed: true };
  yield { name: 'reports of arrivals', run: running(flooded({ source: 'ports', slots: 4 })), timed: true };
}

/** The host checks the job as in any run. It stops the device after `stopAfter` slots. */
function running(job: Job, stopAfter = Infinity): Trial['run'] {
  return async (connection) => {
    const loop = loopFor(connection, job);
    const mismatch = await loop.run(() => loop.confirmed >= stopAfter);
    if (!mismatch) return undefined;
    const { fromSlot, toSlot, message } = mismatch;
    // With no slots in dispute, it is the queues that were wrong.
    return { message, ...(toSlot > fromSlot && { slot: toSlot }) };
  };
}

/** Enough periods to come round to every page that holds a snapshot. */
function inPeriods(
  { ports, snapshotsKept }: Identity,
  policy: SnapshotSetup['policy'],
  period: number,
  tableWords?: number,
): Partial<Job> {
  const scheduler = new SnapshotScheduler({ policy, ports, period, lag: 0, deviceFill: false, tableWords });
  return { scheduler, snapshots: scheduler.setup, slots: (snapshotsKept + 3) * period };
}

/** A cell for every VOQ in each of the first slots. */
function flood(ports: number, slots = 2): Traffic {
  return {
    arrivals(slot, cells): void {
      for (let voq = 0; slot < slots && voq < ports * ports; voq++) cells.push(voq);
    },
  };
}
