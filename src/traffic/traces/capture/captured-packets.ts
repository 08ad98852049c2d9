import { InputError } from '../../../support/errors.js';
import { openTraceTraffic, type TraceHooks, type TraceOptions, type TraceTraffic } from '../index.js';
import { type Frame, FrameStore } from './frame-store.js';

/** `seconds` count from the start of the second in which the capture's first packet was stamped. */
export interface CapturedPacket extends Frame {
  /** Its place in the file, from 0. */
  id: number;
  wireLength: number;
  input: number;
  /** A bit for each output that gets it. */
  outputs: number;
  /** The slot in which its first cell enters, by `--load` or `--line-rate`. */
  slot: number;
}

export interface CapturedPackets extends TraceTraffic {
  /** Starts a pass over the packets that play, in order of slot. */
  packets(): Generator<CapturedPacket, void>;
}

/** Opens a capture as `openTraceTraffic` does for a bridge, and keeps its frames too. */
export async function openCapturedPackets(
  options: TraceOptions,
  hooks: TraceHooks = {},
): Promise<CapturedPackets> {
  const frames = new FrameStore();
  const trace = await openTraceTraffic({ ...options, bridged: true }, hooks, frames).catch((error) => {
    frames.close();
    throw error;
  });
  const close = (): void => {
    frames.close();
    trace.close();
  };
  const { transfers, summary, ports } = trace;
  if (!transfers || !summary.format.startsWith('pcap')) {
    close();
    throw new InputError(`a ${summary.format} file has no frames to send; give a pcap or pcapng capture`);
  }
  return {
    ...trace,
    close,
    *packets() {
      const records = transfers.records();
      for (records.next(); records.time < Infinity; records.next()) {
        const { id, size, source, destination, time } = records;
        const isFlooded = frames.isFlooded(id);
        // The first copy of a flooded frame stands for all of them.
        if (isFlooded && destination !== (source + 1) % ports) continue;
        const outputs = isFlooded ? 2 ** ports - 1 - 2 ** source : 2 ** destination;
        yield { ...frames.get(id), id, wireLength: size, input: source, outputs, slot: time };
      }
    },
  };
}
