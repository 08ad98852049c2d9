import { InputError } from '../../../support/errors.js';
import { openTraceTraffic, type TraceHooks, type TraceOptions, type TraceTraffic } from '../index.js';
import { type Frame, FrameStore } from './frame-store.js';

/** `seconds` count from the start of the second in which the capture's first packet was stamped. */
export interface CapturedPacket extends Frame {
  /** Its place in the file, from 0. */
  id: number;
  wireLength: number;
  input: number;
  output: number;
  /** The slot in which its first cell enters, by `--load` or `--line-rate`. An input's packets never overlap. */
  slot: number;
}

export interface CapturedPackets extends TraceTraffic {
  /** Starts a pass over the packets that play, in order of slot. */
  packets(): Generator<CapturedPacket, void>;
}

/** Opens a capture as `openTraceTraffic` does, and keeps its frames too. */
export async function openCapturedPackets(
  options: TraceOptions,
  hooks: TraceHooks = {},
): Promise<CapturedPackets> {
  const frames = new FrameStore();
  const trace = await openTraceTraffic(options, hooks, frames).catch((error) => {
    frames.close();
    throw error;
  });
  const close = (): void => {
    frames.close();
    trace.close();
  };
  const { transfers, summary } = trace;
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
        yield { ...frames.get(id), id, wireLength: size, input: source, output: destination, slot: time };
      }
    },
  };
}
