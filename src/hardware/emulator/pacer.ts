import type { Duplex } from 'node:stream';
import { setTimeout as sleep, setImmediate as yieldToEvents } from 'node:timers/promises';
import { messageOf, RunError } from '../../support/errors.js';
import { type Emulator, STEP_MS } from './emulator.js';
import { SpeedMeter } from './speed-meter.js';

/** An engine that falls further behind than this runs slow, rather than in a burst above the baud rate. */
const MOST_BEHIND_MS = 25;
/** By then the watchdog has fired and nothing more can happen, so the clock rests until a host speaks. */
const REST_AFTER_MS = 2000;
const REST_POLL_MS = 5;
/** A real UART loses what nobody reads. */
const MOST_UNREAD_BYTES = 1 << 14;

/** Keeps an emulator in step with real time, so that bytes pass at its baud rate. A pty would ignore that. */
export class Pacer {
  private host?: Duplex;
  private lastHeard = -Infinity;

  constructor(
    private readonly emulator: Emulator,
    private readonly warn?: (message: string) => void,
  ) {}

  readonly attach = (stream: Duplex): void => {
    this.host = stream;
    stream.on('data', (bytes: Buffer) => {
      this.lastHeard = this.emulator.now;
      this.emulator.write(bytes);
    });
  };

  async run(signal: AbortSignal): Promise<void> {
    const { emulator } = this;
    const meter = new SpeedMeter(emulator, this.warn);
    let origin = performance.now();
    while (!signal.aborted) {
      const behind = performance.now() - origin - emulator.now;
      if (emulator.now - this.lastHeard > REST_AFTER_MS) {
        await sleep(REST_POLL_MS);
        origin = performance.now() - emulator.now;
      } else if (behind < STEP_MS) {
        await sleep(1);
      } else {
        const lost = Math.max(behind - MOST_BEHIND_MS, 0);
        origin += lost;
        meter.onStep(lost);
        this.deliver(await emulator.step().catch(lostEngine));
        await yieldToEvents();
      }
    }
  }

  private deliver(bytes: Uint8Array): void {
    const { host } = this;
    if (bytes.length > 0 && host?.writable && host.writableLength < MOST_UNREAD_BYTES) host.write(bytes);
  }
}

function lostEngine(error: unknown): never {
  throw new RunError(`the emulated device stopped: ${messageOf(error)}`, { cause: error });
}
