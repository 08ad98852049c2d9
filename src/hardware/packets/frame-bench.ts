import type { PacketEngine } from '../../../hdl-model/packets/cosim/engine.js';
import { type FabricParameters, fabricParameters } from '../../../hdl-model/packets/parameters.js';
import type { DeviceParameters } from '../../../hdl-model/parameters.js';
import type { OutputFiles } from '../../support/output-file.js';
import type { Traffic } from '../../switch/traffic.js';
import { ETHERNET } from '../../traffic/traces/capture/link-layer.js';
import type { PacketPlug } from '../emulator/open-engine.js';
import type { FabricOptions } from '../fabric-options.js';
import { type FrameFigures, frameFigures, LatencyMeter } from './frame-figures.js';
import { FramePorts, type FrameSink, type FrameSource } from './frame-ports.js';
import { PcapngWriter } from './pcapng-writer.js';

/** The far ends of a fabric's ports. */
export interface FrameEnds {
  source(device: DeviceParameters): FrameSource;
  sink?: FrameSink;
  /** That of the first frame, if it is not Ethernet. */
  linkType?: number;
  close?(): void;
}

/** All that surrounds an emulated packet fabric: its frames' source, its capture and its figures. */
export class FrameBench implements PacketPlug {
  /** Frames that come in so many slots are left out of the latencies, unless the run ends within them. */
  warmup = 0;
  private readonly latency = { inWarmup: new LatencyMeter(), after: new LatencyMeter() };
  private connected?: { ports: FramePorts; source: FrameSource; clockHz: number };
  private capture?: PcapngWriter;

  constructor(
    readonly options: FabricOptions,
    private readonly ends: FrameEnds,
    /** The file for the frames that leave. */
    private readonly capturePath?: string,
    private readonly files?: OutputFiles,
  ) {}

  /** For the controller, which hears of cells from the device. It only tells when the last frame has left. */
  readonly traffic: Traffic = {
    arrivals() {},
    nextSlot: (slot) => (this.connected?.ports.drained ? Infinity : slot),
  };

  connect(engine: PacketEngine, device: DeviceParameters, clock: number): FramePorts {
    const { ports, clockHz } = device;
    const { sink, linkType = ETHERNET } = this.ends;
    const path = this.capturePath;
    if (path !== undefined) this.capture = new PcapngWriter(path, { ports, clockHz, linkType }, this.files);
    const sinks = [sink, this.time, this.capture?.add].filter((sink) => sink !== undefined);
    const source = this.ends.source(device);
    this.connected = { ports: new FramePorts(engine, { ports, clock }, source, sinks), source, clockHz };
    return this.connected.ports;
  }

  figures(): FrameFigures | undefined {
    if (!this.connected) return undefined;
    const { ports, source, clockHz } = this.connected;
    const latency = ports.now.slots > this.warmup ? this.latency.after : this.latency.inWarmup;
    const skippedIdleSeconds = (source.skippedClocks ?? 0) / clockHz;
    return { ...frameFigures(ports.counts), ...latency.figures(clockHz), skippedIdleSeconds };
  }

  /** With the defaults filled in. */
  get fabric(): FabricParameters {
    return fabricParameters(this.options);
  }

  close(): void {
    this.capture?.close();
    this.ends.close?.();
  }

  /** A frame that comes once `warmup` slots have run belongs to the last of them. */
  private readonly time: FrameSink = (departure) => {
    const { inWarmup, after } = this.latency;
    (this.warmup > 0 && departure.slot <= this.warmup ? inWarmup : after).add(departure);
  };
}
