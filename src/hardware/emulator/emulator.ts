import type { Engine } from '../../../hdl-model/cosim/engine.js';
import type { DeviceParameters } from '../../../hdl-model/parameters.js';
import { IngressFeed, type OpenIngress } from './ingress-feed.js';
import { Wire } from './wire.js';

/** Bytes pass between host and device in batches, as over USB. This is the time from one to the next. */
export const STEP_MS = 0.25;

/** The streams of random numbers for faults, well clear of those for traffic and policies. */
const FAULT_STREAM = 1000;

export interface Cable {
  /** Round trip, in milliseconds. */
  latency?: number;
  /** The probability of a fault in each byte. */
  errorRate?: number;
  seed?: number;
}

/** An engine at the far end of a cable. Time passes only in `step`. */
export class Emulator {
  /** Milliseconds since power-up. */
  now = 0;
  /** The runs that hosts have begun. */
  runs = 0;
  private clocks = 0;
  private readonly toDevice: Wire;
  private readonly toHost: Wire;
  private readonly ingress?: IngressFeed;
  private ingressLeft = 0;

  constructor(
    private readonly engine: Engine,
    readonly parameters: DeviceParameters,
    { latency = 0, errorRate = 0, seed = 1 }: Cable = {},
    openIngress?: OpenIngress,
  ) {
    this.toDevice = new Wire(latency / 2, errorRate, seed, FAULT_STREAM);
    this.toHost = new Wire(latency / 2, errorRate, seed, FAULT_STREAM + 1);
    this.ingress = openIngress && new IngressFeed(parameters.ports, openIngress);
  }

  write(bytes: Uint8Array): void {
    this.toDevice.send(bytes, this.now);
  }

  /** Runs for `STEP_MS`, and returns what reaches the host by then. */
  async step(): Promise<Uint8Array> {
    const bytes = this.toDevice.receive(this.now);
    this.now += STEP_MS;
    const clocks = Math.round((this.now * this.parameters.clockHz) / 1000) - this.clocks;
    this.clocks += clocks;
    // The device takes at most one ingress value a clock.
    const ingress = this.ingress?.take(clocks - this.ingressLeft);
    const response = await this.engine.run({ clocks, bytes, ingress });
    this.ingressLeft = response.ingressLeft;
    if (response.restarted) {
      this.runs++;
      await this.ingress?.restart();
    }
    this.toHost.send(response.bytes, this.now);
    return this.toHost.receive(this.now);
  }

  close(): void {
    this.ingress?.close();
    this.engine.close();
  }
}
