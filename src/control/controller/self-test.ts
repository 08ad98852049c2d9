import { RoundRobin } from '../../scheduling/policies/round-robin.js';
import { Rotor } from '../../scheduling/snapshots/rotor.js';
import { SnapshotScheduler } from '../../scheduling/snapshots/scheduler.js';
import type { Traffic } from '../../switch/traffic.js';
import { OnboardTraffic } from '../../traffic/onboard.js';
import type { Identity } from '../../wire/protocol/reports.js';
import { Connection } from './connection.js';
import { handshake } from './handshake.js';
import type { Job } from './job.js';
import type { LinePort } from './line-port.js';
import { loopFor } from './loop-for.js';

const GENERATED_SLOTS = 1000;

export interface Check {
  name: string;
  /** What went wrong, or null if it passed. */
  failure: string | null;
}

/** Runs short jobs that between them use every crosspoint, every VOQ, and all else that the device was built with. */
export async function selfTest(port: LinePort, identity: Identity): Promise<Check[]> {
  const checks: Check[] = [];
  for (const [name, job] of jobsFor(identity)) {
    const nonce = (identity.nonce + 1 + checks.length) >>> 0;
    const loop = loopFor(new Connection(port, await handshake(port, nonce)), job);
    const mismatch = await loop.run();
    const late = loop.telemetry.underruns > 0 ? `${port.link.name} missed slots whose word it held` : null;
    checks.push({ name, failure: mismatch?.message ?? late });
  }
  return checks;
}

function* jobsFor(identity: Identity): Generator<[string, Job]> {
  const { ports, clockHz, slotClocks, fillSlotClocks, snapshotsKept } = identity;
  const job = (changes: Partial<Job>): Job => ({
    scheduler: new RoundRobin(),
    source: 'onboard',
    traffic: new OnboardTraffic(ports, 0.9, 1),
    lag: 0,
    slots: GENERATED_SLOTS,
    statistics: { onSlot(): void {}, onIdle(): void {} },
    ...changes,
  });
  yield ['crosspoints and VOQs', job({ source: 'host', traffic: flood(ports), slots: 4 * ports })];
  yield ['generator and slot timer', job({ slotRate: clockHz / (2 * slotClocks) })];
  if (fillSlotClocks > 0) yield ['device fill', job({ deviceFill: true })];
  if (snapshotsKept > 0) {
    const period = 2 * ports;
    const setup = { policy: new Rotor(1, period), ports, period, lag: 0, deviceFill: false };
    // Enough periods to come round to every page that holds a snapshot.
    const slots = (snapshotsKept + 3) * period;
    const scheduler = new SnapshotScheduler(setup);
    yield ['snapshots', job({ scheduler, snapshots: scheduler.setup, slots })];
  }
}

/** A cell for every VOQ in each of the first two slots. */
function flood(ports: number): Traffic {
  return {
    arrivals(slot, cells): void {
      for (let voq = 0; slot < 2 && voq < ports * ports; voq++) cells.push(voq);
    },
  };
}
