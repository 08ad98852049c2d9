import { HarnessProcess } from '../../cosim/harness-process.js';
import { clog2 } from '../../parameters.js';
import { COUNT_NAMES, nameCounts } from '../counts.js';
import type {
  FrameEntry,
  FrameIn,
  FrameOut,
  PacketEngine,
  PacketResponse,
  PacketSetup,
  PacketStimulus,
} from './engine.js';
import { listPacketSignals } from './signals.js';

// The sizes of Answer in harness.cpp, and of FrameEntry and FrameOut in streams.h.
const ANSWER_BYTES = 32;
const ENTRY_BYTES = 24;
const FRAME_HEAD_BYTES = 32;

/** Drives a compiled harness.cpp, one request at a time. */
export class PacketRtlEngine implements PacketEngine {
  private readonly harness: HarnessProcess;

  constructor(executable: string, setup: PacketSetup) {
    const { parameters, fabric, hostBaud } = setup;
    const shape = [parameters.ports, clog2(parameters.ports), fabric.width / 8, fabric.userBits];
    const signals = listPacketSignals(setup).flatMap(({ name, width }) => [name, width]);
    this.harness = new HarnessProcess(executable, [parameters.clockHz, hostBaud, ...shape, ...signals]);
  }

  async run(stimulus: PacketStimulus): Promise<PacketResponse> {
    const {
      clocks,
      reset = false,
      sample = false,
      pauses = [],
      bytes = new Uint8Array(0),
      frames = [],
      mac,
    } = stimulus;
    const request = Uint32Array.of(
      clocks,
      +reset,
      +sample,
      pauses.length,
      bytes.length,
      frames.length,
      ...pauses,
    );
    const pace = Float64Array.of(mac?.bytesAClock ?? 0, mac?.fifoBytes ?? 0);
    const answer = await this.harness.ask([pace, request, bytes, ...frames.flatMap(encodeFrame)]);

    const [samples, received, framesLeft, restarted, entries] = [8, 12, 16, 20, 24].map((at) =>
      answer.readUInt32LE(at),
    );
    const words = new Int32Array(
      answer.buffer,
      answer.byteOffset + ANSWER_BYTES,
      COUNT_NAMES.length + samples,
    );
    const rest = answer.subarray(ANSWER_BYTES + words.byteLength);
    const framesAt = received + entries * ENTRY_BYTES;
    return {
      bytes: rest.subarray(0, received),
      ingressLeft: 0,
      restarted: restarted !== 0,
      samples: words.subarray(COUNT_NAMES.length),
      frames: decodeFrames(rest.subarray(framesAt)),
      entered: decodeEntries(rest.subarray(received, framesAt)),
      framesLeft,
      slots: answer.readDoubleLE(0),
      counts: nameCounts(words),
    };
  }

  close(): void {
    this.harness.close();
  }
}

function encodeFrame({ port, destinations, bytes, tag, clock = 0, slot = 0 }: FrameIn): ArrayBufferView[] {
  const tagged = tag === undefined ? 0 : 1;
  return [
    Float64Array.of(clock, slot),
    Uint32Array.of(port, destinations, tag ?? 0, tagged, bytes.length, 0),
    bytes,
  ];
}

function decodeEntries(encoded: Buffer): FrameEntry[] {
  return Array.from({ length: encoded.length / ENTRY_BYTES }, (_, k) => {
    const at = k * ENTRY_BYTES;
    const [firstClock, clock] = [0, 8].map((field) => encoded.readDoubleLE(at + field));
    const [port, tag] = [16, 20].map((field) => encoded.readUInt32LE(at + field));
    return { port, tag, firstClock, clock };
  });
}

function decodeFrames(encoded: Buffer): FrameOut[] {
  const frames: FrameOut[] = [];
  for (let at = 0; at < encoded.length; ) {
    const [port, input, tag, length] = [16, 20, 24, 28].map((field) => encoded.readUInt32LE(at + field));
    const [firstClock, clock] = [0, 8].map((field) => encoded.readDoubleLE(at + field));
    at += FRAME_HEAD_BYTES + length;
    // A copy, so that a frame that is kept does not keep the whole answer.
    const bytes = new Uint8Array(encoded.subarray(at - length, at));
    frames.push({ port, input, bytes, tag, firstClock, clock });
  }
  return frames;
}
