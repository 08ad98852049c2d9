import type { FabricParameters } from '../parameters.js';
import { BeatLayout } from './beat.js';
import { CellTimer } from './cell-timer.js';
import { FrameCounters } from './frame-counters.js';
import { oneHotIndex } from './one-hot-mux.js';
import { PacketInput } from './packet-input.js';
import { PacketOutput } from './packet-output.js';

/** The device's select and enable pins. */
export interface Crosspoints {
  select(output: number): number;
  enabled(output: number): boolean;
}

/** Mirrors rtl/packet_fabric.v. The streams' pins are fields of the inputs and outputs. */
export class PacketFabric {
  readonly layout: BeatLayout;
  readonly counters = new FrameCounters();
  readonly timer: CellTimer;
  readonly inputs: PacketInput[];
  readonly outputs: PacketOutput[];
  /** Only a beat or the device can change anything. */
  quiet = false;
  /** The outputs' `slow_o`. */
  private slow = 0;

  constructor(ports: number, parameters: FabricParameters) {
    this.layout = new BeatLayout(parameters);
    this.timer = new CellTimer(parameters);
    const shared = [parameters, this.layout, this.timer, this.counters] as const;
    this.outputs = Array.from({ length: ports }, (_, port) => new PacketOutput(port, ports, ...shared));
    const joiners = this.outputs.map(({ joiner }) => joiner);
    this.inputs = Array.from({ length: ports }, (_, port) => new PacketInput(port, joiners, ...shared));
  }

  /** No VOQ holds a cell of a whole frame, so that a slot changes nothing. */
  get empty(): boolean {
    return this.inputs.every(({ queues }) =>
      queues.head.every((head, output) => head === queues.tail[output]),
    );
  }

  ingress(output: number): number {
    const { inputs } = this;
    let cells = 0;
    for (let input = 0; input < inputs.length; input++) {
      cells |= ((inputs[input].announcer.announce >> output) & 1) << input;
    }
    return cells;
  }

  /** Comes before `tick`, in the clock of a strobe. */
  strobe(crosspoints: Crosspoints): void {
    for (let output = 0; output < this.outputs.length; output++) {
      if (!crosspoints.enabled(output)) continue;
      const { announcer } = this.inputs[crosspoints.select(output)];
      if (announcer.strobe(output, this.timer.ready)) this.quiet = false;
    }
  }

  /** One rising edge. `taken` has a bit for the output for which the device takes a cell from any input. */
  tick(rst: boolean, taken: number, restart: boolean): void {
    const { inputs, outputs, counters, timer, slow } = this;
    if (this.quiet && !rst && !restart && taken === 0) return;
    let quiet = true;
    counters.tick();
    for (let port = 0; port < inputs.length; port++) {
      const { announcer } = inputs[port];
      announcer.look(slow);
      if (announcer.send !== 0) outputs[oneHotIndex(announcer.send)].from = 1 << port;
    }

    this.slow = 0;
    for (let port = 0; port < outputs.length; port++) {
      if (outputs[port].quiet) continue;
      outputs[port].tick(inputs);
      if (outputs[port].sender.slow && !rst) this.slow |= 1 << port;
      quiet = false;
    }

    let start = false;
    for (let port = 0; port < inputs.length; port++) {
      const input = inputs[port];
      input.tick(rst, taken, restart);
      start ||= input.announcer.send !== 0;
      quiet &&= input.quiet;
    }
    timer.tick();
    timer.start = start;
    if (rst) for (const part of [...outputs, timer, counters]) part.reset();
    this.quiet = quiet && timer.quiet && counters.quiet;
  }
}
