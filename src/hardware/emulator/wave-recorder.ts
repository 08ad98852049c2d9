import type { Engine, Response, Stimulus } from '../../../hdl-model/cosim/engine.js';
import type { Signal } from '../../../hdl-model/cosim/signal.js';
import { VcdEncoder } from '../../../hdl-model/cosim/vcd.js';
import type { LogFile } from '../../support/log-file.js';

/** An engine that also writes the waves of another, from one time to another in milliseconds. */
export class WaveRecorder implements Engine {
  private readonly encoder: VcdEncoder;
  private readonly clocksPerMs: number;
  private clock = 0;

  constructor(
    private readonly engine: Engine,
    signals: readonly Signal<never>[],
    clockHz: number,
    private readonly file: LogFile,
    private readonly window: { from: number; to: number },
  ) {
    this.encoder = new VcdEncoder(signals, clockHz);
    this.clocksPerMs = clockHz / 1000;
    file.write(this.encoder.header());
  }

  async run(stimulus: Stimulus): Promise<Response> {
    const first = this.clock;
    this.clock += stimulus.clocks;
    const sample =
      this.clock / this.clocksPerMs > this.window.from && first / this.clocksPerMs < this.window.to;
    const response = await this.engine.run({ ...stimulus, sample });
    if (sample) this.file.write(this.encoder.encode(response.samples, first));
    return response;
  }

  close(): void {
    this.engine.close();
    this.file.close();
  }
}
