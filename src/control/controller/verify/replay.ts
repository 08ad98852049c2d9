import { ModelBench } from '../../../../hdl-model/cosim/model-bench.js';
import { clog2, type DeviceParameters, deviceParameters } from '../../../../hdl-model/parameters.js';
import {
  Command,
  encodeCommand,
  type HostLine,
  Query,
  SEQ_MODULUS,
} from '../../../wire/protocol/commands.js';
import type { Counts, Identity } from '../../../wire/protocol/reports.js';
import type { Visit } from '../digest-search.js';
import type { LoggedRun } from './logged-run.js';

const CLOCK_HZ = 12e6;
const BAUD = 3e6;
const CLOCKS_A_BYTE = (10 * CLOCK_HZ) / BAUD;

/**
 * Feeds a log's lines to the model, in lockstep, and holds it at whichever slot a report speaks of.
 * A log cannot say when each byte reached the device, but no count depends on that except the waits.
 */
export class Replay {
  slot = 0;
  private readonly bench: ModelBench;
  private readonly commands: Generator<HostLine, void>;
  private readonly arrivals: Generator<number[], void>;
  private seq = 0;
  private slotsOnPins: number;
  private upcoming?: HostLine;

  constructor(log: LoggedRun) {
    this.bench = new ModelBench(modelOf(log.identity), BAUD);
    this.bench.device.banks.capacity = log.identity.voqCapacity;
    this.slotsOnPins = log.settings.onPins ? 0 : Infinity;
    this.commands = log.commands();
    this.arrivals = log.arrivals();
    this.send({ type: Query.hello, seq: 0, body: '' });
    // The settings come before the first word, and no slot can run yet.
    for (this.fetch(); this.upcoming && this.upcoming.type !== Command.word; this.fetch()) {
      this.send({ ...this.upcoming, seq: this.seq++ });
    }
    this.send({ type: Command.run, seq: this.seq++, body: '' });
  }

  get counts(): Counts {
    const { arrived, served, dropped, digest } = this.bench.device.counters;
    return { arrived: arrived >>> 0, served: served >>> 0, dropped: dropped >>> 0, digest: ~digest >>> 0 };
  }

  get queueSum(): bigint {
    const [low, high] = this.bench.device.store.sum;
    return (BigInt(high >>> 0) << 32n) | BigInt(low >>> 0);
  }

  /** Every VOQ's length, indexed by `input * ports + output`. */
  lengths(): number[] {
    const { device } = this.bench;
    const { ports } = device.parameters;
    return Array.from({ length: ports * ports }, (_, voq) =>
      device.length(Math.floor(voq / ports), voq % ports),
    );
  }

  /** In the same order, the arrivals since the snapshot before the last slot. */
  arrivalCounts(): number[] {
    const { arrivals, store, parameters } = this.bench.device;
    const { ports } = parameters;
    return Array.from({ length: ports * ports }, (_, voq) =>
      arrivals ? arrivals.memory[arrivals.row(store.livePage, voq % ports) + Math.floor(voq / ports)] : 0,
    );
  }

  /** Runs until `slot` slots are done. Otherwise says what the log lacks for that. */
  advanceTo(slot: number): 'words' | 'arrivals' | undefined {
    const { bench } = this;
    const { fifo, counters, parameters } = bench.device;
    for (; this.slotsOnPins < slot; this.slotsOnPins++) {
      const { value } = this.arrivals.next();
      if (!value) return 'arrivals';
      bench.queueIngress(Int32Array.from(value));
    }
    while (counters.slot !== (slot | 0)) {
      if (bench.transmitter.idle) {
        if (this.upcoming && fifo.level + this.underWay < parameters.fifoWords) {
          this.queue({ ...this.upcoming, seq: this.seq++ });
          this.fetch();
        } else {
          this.queue({ type: Query.poll, seq: 0, body: '' });
        }
      }
      bench.run(8 * CLOCKS_A_BYTE, slot);
      bench.receiver.take();
      const hasRunDry = (!this.upcoming || fifo.full) && fifo.empty && !fifo.landing && this.underWay === 0;
      if ((hasRunDry && counters.slot !== (slot | 0)) || bench.device.session.refused) return 'words';
    }
    this.slot = slot;
    return undefined;
  }

  /** Runs until `slot`, noting each closed crosspoint. */
  visitsUntil(slot: number): Visit[] {
    const { control, parameters } = this.bench.device;
    const { ports } = parameters;
    const visits: Visit[] = [];
    for (let position = 0; this.slot < slot; ) {
      const lengths = this.lengths();
      if (this.advanceTo(this.slot + 1)) break;
      for (let output = 0; output < ports; output++, position++) {
        const voq = control.select(output) * ports + output;
        if (control.enabled(output)) visits.push({ position, voq, length: lengths[voq] });
      }
    }
    return visits;
  }

  close(): void {
    this.commands.return();
    this.arrivals.return();
  }

  /** Lines that were sent to the model, and that it has not yet accepted. */
  private get underWay(): number {
    return (this.seq - this.bench.device.session.nextSeq) & (SEQ_MODULUS - 1);
  }

  /** Moves `upcoming` on to the next line that bears on the counts. Those that only set the pace are left out. */
  private fetch(): void {
    const pacing: string[] = [Command.timerStep, Command.guard, Command.run, Command.end, Command.stop];
    do {
      this.upcoming = this.commands.next().value ?? undefined;
    } while (this.upcoming && pacing.includes(this.upcoming.type));
  }

  private queue(command: HostLine): number {
    const bytes = Buffer.from(`${encodeCommand(command)}\n`, 'latin1');
    this.bench.transmitter.queue(bytes);
    return bytes.length;
  }

  private send(command: HostLine): void {
    this.bench.run((this.queue(command) + 1) * CLOCKS_A_BYTE);
  }
}

/** It counts as the device does, but with a fast wire and nothing that only lengthens a slot. */
function modelOf(identity: Identity): DeviceParameters {
  const { ports, fifoWords, voqCapacity, arrivalBits } = identity;
  return deviceParameters({
    ...{ ports, fifoWords: 2 ** clog2(fifoWords), voqBits: clog2(voqCapacity + 1) },
    ...{ snapshots: identity.snapshotsKept > 0, deviceFill: identity.fillSlotClocks > 0 },
    ...(arrivalBits > 0 && { tables: true, arrivalBits }),
    ...{ clockHz: CLOCK_HZ, baud: BAUD },
  });
}
