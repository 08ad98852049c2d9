import { isDeepStrictEqual } from 'node:util';
import { compareRows } from '../../cosim/compare.js';
import { type Signal, sample, valueNames } from '../../cosim/signal.js';
import type { PacketEngine, PacketResponse, PacketSetup, PacketStimulus } from './engine.js';
import type { PacketBench } from './model-bench.js';
import { PacketModelEngine } from './model-engine.js';
import { listPacketSignals } from './signals.js';

const RESULTS = ['frames', 'entered', 'framesLeft', 'slots', 'counts', 'restarted'] as const;

/** As `CoSimulation`, for the packet switch. The skipping model must also give out what the Verilog does. */
export class PacketCoSimulation implements PacketEngine {
  readonly ticking: PacketModelEngine;
  readonly skipping: PacketModelEngine;
  private readonly signals: Signal<PacketBench>[];
  private readonly names: string[];

  constructor(
    private readonly verilog: PacketEngine,
    setup: PacketSetup,
  ) {
    this.ticking = new PacketModelEngine(setup);
    this.skipping = new PacketModelEngine(setup);
    this.signals = listPacketSignals(setup);
    this.names = valueNames(this.signals);
  }

  async run(stimulus: PacketStimulus): Promise<PacketResponse> {
    const { names } = this;
    const start = this.ticking.bench.clock;
    const end = start + stimulus.clocks;
    const [verilog, ticked, skipped] = await Promise.all(
      [this.verilog, this.ticking, this.skipping].map((engine) =>
        engine.run({ ...stimulus, sample: engine !== this.skipping }),
      ),
    );
    compareRows('the model', names, ticked.samples, verilog.samples, start);

    const row = new Int32Array(names.length);
    sample(this.skipping.bench, this.signals, row, 0);
    compareRows('the skipping model', names, row, verilog.samples.subarray(-row.length), end - 1);
    const differs = Buffer.compare(skipped.bytes, verilog.bytes)
      ? 'bytes'
      : RESULTS.find((name) => !isDeepStrictEqual(skipped[name], verilog[name]));
    if (differs)
      throw new Error(`before clock ${end}, the skipping model and the Verilog differ in ${differs}`);
    return verilog;
  }

  close(): void {
    this.verilog.close();
  }
}
