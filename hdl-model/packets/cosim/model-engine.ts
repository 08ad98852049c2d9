import { rowLength, type Signal, sample } from '../../cosim/signal.js';
import { nameCounts } from '../counts.js';
import type { PacketEngine, PacketResponse, PacketSetup, PacketStimulus } from './engine.js';
import { PacketBench } from './model-bench.js';
import { listPacketSignals } from './signals.js';

export class PacketModelEngine implements PacketEngine {
  readonly bench: PacketBench;
  private readonly signals: Signal<PacketBench>[];

  constructor(setup: PacketSetup) {
    this.bench = new PacketBench(setup);
    this.signals = listPacketSignals(setup);
  }

  async run(stimulus: PacketStimulus): Promise<PacketResponse> {
    const { clocks, bytes, frames = [], pauses = [], reset = false, sample: sampling } = stimulus;
    const { bench, signals } = this;
    const { host } = bench;
    if (bytes?.length) host.transmitter.queue(bytes);
    bench.queue(frames);
    bench.pauses.chances = pauses;
    bench.mac = stimulus.mac;
    bench.frames = [];
    bench.entered = [];
    host.restarted = false;

    const length = sampling ? rowLength(signals) : 0;
    const samples = new Int32Array(clocks * length);
    if (!sampling && !reset) bench.run(clocks);
    for (let clock = 0; (sampling || reset) && clock < clocks; clock++) {
      bench.tick(reset);
      if (sampling) sample(bench, signals, samples, clock * length);
    }
    return {
      bytes: host.receiver.take(),
      ingressLeft: 0,
      restarted: host.restarted,
      samples,
      frames: bench.frames,
      entered: bench.entered,
      framesLeft: bench.sources.reduce((sum, { left }) => sum + left, 0),
      slots: bench.slots,
      counts: nameCounts(bench.switch.fabric.counters.counts),
    };
  }

  close(): void {}
}
