import { ModelBench } from '../../cosim/model-bench.js';
import { IDLE } from '../../model/sequencer.js';
import { PacketSwitch } from '../model/packet-switch.js';
import { switchDevice } from '../parameters.js';
import type { FrameEntry, FrameIn, FrameOut, Mac, PacketSetup } from './engine.js';
import { FrameSink, FrameSource, Pauses } from './streams.js';

/** The model of the switch, with a host's UART and both ends of every stream. harness.cpp is its twin. */
export class PacketBench {
  /** The device and the host's UART. */
  readonly host: ModelBench;
  readonly switch: PacketSwitch;
  readonly sources: FrameSource[];
  readonly pauses = new Pauses();
  mac?: Mac;
  clock = 0;
  slots = 0;
  frames: FrameOut[] = [];
  entered: FrameEntry[] = [];
  /** The inputs whose beats moved in the last clock. */
  moved = 0;
  private readonly sinks: FrameSink[];
  /** No source has a beat before this clock, unless `slots` changes or a frame is queued. */
  private asleepUntil = 0;
  private awaitedSlot = 0;

  constructor({ parameters, fabric, hostBaud }: PacketSetup) {
    this.host = new ModelBench(switchDevice(parameters, fabric), hostBaud);
    this.switch = new PacketSwitch(this.host.device, fabric);
    const { inputs, outputs, layout } = this.switch.fabric;
    this.sources = inputs.map(
      (input, port) => new FrameSource(port, input, layout, (2 ** parameters.ports - 1) | 0),
    );
    this.sinks = outputs.map((output, port) => new FrameSink(port, output, layout, fabric.maxFrameBytes));
  }

  queue(frames: readonly FrameIn[]): void {
    for (const frame of frames) this.sources[frame.port].queue(frame);
    this.asleepUntil = 0;
  }

  tick(reset: boolean): void {
    const { host } = this;
    const { device } = host;
    const offering = !reset && (this.clock >= this.asleepUntil || this.slots >= this.awaitedSlot);
    if (reset) for (const end of [...this.sources, ...this.sinks]) end.reset();
    this.moved = offering ? this.offerBeats() : 0;
    if (!reset && !this.switch.fabric.quiet) this.takeBeats();
    if (device.sequencer.strobe) this.slots++;
    if (device.session.clear) host.restarted = true;
    if (device.session.clear || reset) this.slots = 0;

    host.reset = reset;
    this.switch.tick(reset, host.transmitter.tick());
    host.receiver.tick(device.uartTx.tx);
    for (let rest = this.moved; rest !== 0; rest &= rest - 1) {
      const entry = this.sources[31 - Math.clz32(rest & -rest)].moved(this.clock);
      if (entry) this.entered.push(entry);
    }
    this.clock++;
  }

  /** Has the effect of `clocks` ticks, but takes the device's shortcuts while no beat moves. */
  run(clocks: number): void {
    const end = this.clock + clocks;
    while (this.clock < end) if (!this.tryShortcut(end)) this.tick(false);
  }

  private tryShortcut(end: number): boolean {
    const { host, clock } = this;
    const { fabric } = this.switch;
    if (!fabric.quiet || clock >= this.asleepUntil || this.slots >= this.awaitedSlot) return false;
    if (host.device.sequencer.state !== IDLE) return false;
    const before = host.device.counters.slot;
    const slotMayPass = this.slots + 1 < this.awaitedSlot && fabric.empty;
    const skipped = host.tryShortcut(Math.min(end, this.asleepUntil) - clock, slotMayPass);
    this.clock += skipped;
    this.slots += (host.device.counters.slot - before) | 0;
    return skipped > 0;
  }

  /** Returns the inputs whose beats move in this clock. */
  private offerBeats(): number {
    const { sources, clock, slots } = this;
    let moving = 0;
    this.asleepUntil = this.awaitedSlot = Number.POSITIVE_INFINITY;
    for (let port = 0; port < sources.length; port++) {
      const source = sources[port];
      const { frame, input } = source;
      if (frame === undefined) continue;
      if (input.valid || source.hasBeat(clock, slots)) {
        this.asleepUntil = 0;
        this.switch.fabric.quiet = false;
        if (!input.valid && !this.pauses.draw(port)) source.offer(clock);
        if (input.valid && input.ready) moving |= 1 << port;
      } else if ((frame.slot ?? 0) > slots) this.awaitedSlot = Math.min(this.awaitedSlot, frame.slot ?? 0);
      else this.asleepUntil = Math.min(this.asleepUntil, frame.clock ?? 0);
    }
    return moving;
  }

  private takeBeats(): void {
    const { sinks } = this;
    for (let port = 0; port < sinks.length; port++) {
      const { output } = sinks[port];
      if (!output.sender.valid) continue;
      output.ready = sinks[port].hasRoom(this.clock, this.mac) && !this.pauses.draw(sinks.length + port);
      const frame = output.ready && sinks[port].take(this.clock, this.mac);
      if (frame) this.frames.push(frame);
    }
  }
}
