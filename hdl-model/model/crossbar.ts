import type { SwitchControl } from './switch-control.js';
import type { VoqBanks } from './voq-banks.js';

/** Mirrors rtl/crossbar.v. */
export class Crossbar {
  readonly received: Int32Array;
  /** Planted faults: for each output, the inputs whose crosspoint never conducts. */
  readonly stuckOpen: Int32Array;
  private readonly joined: Int32Array;

  constructor(
    private readonly ports: number,
    private readonly control: SwitchControl,
  ) {
    this.received = new Int32Array(ports);
    this.stuckOpen = new Int32Array(ports);
    this.joined = new Int32Array(ports);
  }

  get tag(): number {
    return this.received[0];
  }

  /** For each input, the output that it is joined to. */
  destinations(): Int32Array {
    const { ports, control, joined } = this;
    for (let input = 0; input < ports; input++) joined[input] = 0;
    for (let output = 0; output < ports; output++) {
      if (control.enabled(output)) joined[control.select(output)] |= output;
    }
    return joined;
  }

  /** The input whose cell would reach an output, or -1. */
  sender(output: number): number {
    const input = this.control.select(output);
    return this.control.enabled(output) && ((this.stuckOpen[output] >> input) & 1) === 0 ? input : -1;
  }

  strobe(banks: VoqBanks): void {
    const { ports, received } = this;
    for (let output = 0; output < ports; output++) {
      const input = this.sender(output);
      received[output] = input < 0 ? 0 : banks.tag(input);
    }
  }

  scan(): void {
    const { ports, received } = this;
    for (let output = 1; output < ports; output++) received[output - 1] = received[output];
    received[ports - 1] = 0;
  }
}
