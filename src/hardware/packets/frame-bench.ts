import type { PacketEngine } from '../../../hdl-model/packets/cosim/engine.js';
import { type FabricParameters, fabricParameters } from '../../../hdl-model/packets/parameters.js';
import { type DeviceParameters, slotClocks } from '../../../hdl-model/parameters.js';
import type { OutputFiles } from '../../support/output-file.js';
import type { Traffic } from '../../switch/traffic.js';
import { openCapturedPackets } from '../../traffic/traces/capture/captured-packets.js';
import type { TraceOptions } from '../../traffic/traces/options.js';
import type { PacketPlug } from '../emulator/open-engine.js';
import type { FabricOptions } from '../fabric-options.js';
import { type FrameFigures, frameFigures, LatencyMeter } from './frame-figures.js';
import { FramePorts, type FrameSink, type FrameSource } from './frame-ports.js';
import { PcapngWriter } from './pcapng-writer.js';
import { capturedFrames, ETHERNET, patternFrames, SlotFrames } from './slot-frames.js';

/** The far ends of a fabric's ports. */
export interface FrameEnds {
  source: FrameSource;
  sink?: FrameSink;
  linkType: number;
  close?(): void;
}

/** All that surrounds an emulated packet fabric: its frames' source, its capture and its figures. */
export class FrameBench implements PacketPlug {
  private readonly latency = new LatencyMeter();
  private ports?: FramePorts;
  private capture?: PcapngWriter;
  private clockHz = 0;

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
    nextSlot: (slot) => (this.ports?.drained ? Infinity : slot),
  };

  connect(engine: PacketEngine, { ports, clockHz }: DeviceParameters): FramePorts {
    const { source, sink, linkType } = this.ends;
    const path = this.capturePath;
    if (path !== undefined) this.capture = new PcapngWriter(path, { ports, clockHz, linkType }, this.files);
    const sinks = [sink, this.latency.add, this.capture?.add].filter((sink) => sink !== undefined);
    this.clockHz = clockHz;
    this.ports = new FramePorts(engine, slotClocks(ports), source, sinks);
    return this.ports;
  }

  figures(): FrameFigures | undefined {
    return this.ports && frameFigures(this.ports.counts, this.latency.micros(this.clockHz));
  }

  /** With the defaults filled in. */
  get fabric(): FabricParameters {
    return fabricParameters(this.options);
  }

  close(): void {
    this.capture?.close();
    this.ends.close?.();
  }
}

/** A frame for each cell of a pattern. */
export function framesOfPattern(traffic: Traffic, ports: number, fabric: FabricOptions): FrameEnds {
  const frames = patternFrames(traffic, ports, fabricParameters(fabric).cellBytes);
  return { source: new SlotFrames(frames), linkType: ETHERNET };
}

export async function framesOfCapture(
  trace: TraceOptions,
  warn?: (message: string) => void,
): Promise<FrameEnds> {
  const { packets, close } = await openCapturedPackets(trace);
  const { linkType = ETHERNET } = packets().next().value ?? {};
  function* checked() {
    for (const packet of packets()) {
      if (packet.linkType !== linkType) {
        warn?.(
          `the capture mixes link types; --capture marks every frame as type ${linkType}, that of the first`,
        );
      }
      yield packet;
    }
  }
  return { source: new SlotFrames(capturedFrames(checked())), linkType, close };
}
