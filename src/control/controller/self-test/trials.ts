import { RoundRobin } from '../../../scheduling/policies/round-robin.js';
import { Rotor } from '../../../scheduling/snapshots/rotor.js';
import { SnapshotScheduler } from '../../../scheduling/snapshots/scheduler.js';
import type { Traffic } from '../../../switch/traffic.js';
import { OnboardTraffic } from '../../../traffic/onboard.js';
import type { Identity } from '../../../wire/protocol/reports.js';
import { ENDLESS_SLOTS, type Job } from '../job.js';

const GENERATED_SLOTS = 1000;
/** Cells from the host fill the wire, so a job that has them is shorter. */
const SENT_SLOTS = 100;

/** One check of the self-test: a short job, and how to judge it. */
export interface Trial {
  name: string;
  /** Undefined if the device does not announce what the job needs. */
  job?: Job;
  /** Its clock counts are judged too. */
  timed?: boolean;
  /** Some of the host's lines arrive damaged, and some twice. */
  rough?: boolean;
  /** The host stops the job after so many slots. */
  stopAfter?: number;
}

/** Jobs that between them use all of the protocol. Each is made once it is known which earlier ones `passed`. */
export function* trialsFor(identity: Identity, passed: (name: string) => boolean): Generator<Trial, void> {
  const { ports, clockHz, slotClocks, fillSlotClocks, snapshotsKept } = identity;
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

  yield { name: 'crosspoints and VOQs', job: flooded() };
  const both = 'generator and slot timer';
  yield { name: both, job: loaded('onboard', paced), timed: true };
  if (!passed(both)) {
    yield { name: 'generator', job: loaded('onboard') };
    yield { name: 'slot timer', job: flooded({ ...paced, traffic: flood(ports, 1) }), timed: true };
  }

  const source = passed(both) || passed('generator') ? 'onboard' : 'host';
  const filled = loaded(source, { deviceFill: true });
  yield { name: 'device fill', job: fillSlotClocks > 0 ? filled : undefined, timed: true };
  yield { name: 'snapshots', job: snapshotsKept > 0 ? loaded(source, inPeriods(identity)) : undefined };

  yield { name: 'held words', job: flooded({ scheduler: new RoundRobin(3) }) };
  yield { name: 'clocks of a slot', job: flooded(), timed: true };
  yield { name: 'damaged and repeated lines', job: loaded('host', { slots: 12 }), rough: true };
  yield { name: 'stop', job: loaded('host', { slots: ENDLESS_SLOTS }), stopAfter: 1 };
  yield { name: 'guard time', job: flooded({ guard: 3 }), timed: true };
  yield { name: 'reports of arrivals', job: flooded({ source: 'ports', slots: 4 }), timed: true };
}

/** Enough periods to come round to every page that holds a snapshot. */
function inPeriods({ ports, snapshotsKept }: Identity): Partial<Job> {
  const period = 2 * ports;
  const scheduler = new SnapshotScheduler({
    policy: new Rotor(1, period),
    ports,
    period,
    lag: 0,
    deviceFill: false,
  });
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
