import { formatNumber } from '../../support/format.js';
import { type Emulator, STEP_MS } from './emulator.js';

const WINDOW_MS = 500;
/** Of a window. Any machine stalls now and then. */
const MOST_LOST_SHARE = 0.1;

/** Warns, once a run, if an emulator's clock cannot keep up with real time. */
export class SpeedMeter {
  private ranMs = 0;
  private lostMs = 0;
  /** Before the first run nobody is affected. */
  private warnedOfRun = 0;

  constructor(
    private readonly emulator: Pick<Emulator, 'runs' | 'parameters'>,
    private readonly warn?: (message: string) => void,
  ) {}

  /** `lostMs` is the real time that this step gave up on. */
  onStep(lostMs: number): void {
    this.ranMs += STEP_MS;
    this.lostMs += lostMs;
    const realMs = this.ranMs + this.lostMs;
    if (realMs < WINDOW_MS) return;
    const { runs, parameters } = this.emulator;
    if (this.lostMs > MOST_LOST_SHARE * realMs && runs > this.warnedOfRun) {
      const [asked, reached] = [1, this.ranMs / realMs].map((speed) =>
        formatNumber((speed * parameters.clockHz) / 1e6, 2),
      );
      this.warn?.(
        `the emulator fell behind real time: its ${asked} MHz clock ran at ${reached} MHz, and its slots and ` +
          'bytes slowed with it; lower --clock, or the slot rate',
      );
      this.warnedOfRun = runs;
    }
    this.ranMs = this.lostMs = 0;
  }
}
