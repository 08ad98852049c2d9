import type { Engine, EngineSetup, Response, Stimulus } from '../../cosim/engine.js';
import type { FrameCounts } from '../counts.js';
import type { FabricParameters } from '../parameters.js';

export interface PacketSetup extends EngineSetup {
  fabric: FabricParameters;
}

export interface FrameIn {
  port: number;
  /** A bit for each output that gets a copy. */
  destinations: number;
  /** At least one. The engine may keep them until the frame has entered. */
  bytes: Uint8Array;
  /** Travels in its first beat's tuser, cut to `userBits` or 32 bits. By default, the clock in which the frame is first offered. */
  tag?: number;
  /** The frame waits for this clock, counted from power-up, and for those before it at its port. */
  clock?: number;
  /** It also waits until `slots` has reached this. */
  slot?: number;
}

export interface FrameOut {
  port: number;
  input: number;
  bytes: Uint8Array;
  tag: number;
  /** The clocks in which its first and its last beat left, counted from power-up. */
  firstClock: number;
  clock: number;
}

/** A frame that has wholly entered, whether or not the fabric kept it. */
export interface FrameEntry {
  port: number;
  tag: number;
  /** The clock in which its first beat was first offered. */
  firstClock: number;
  /** The clock in which its last beat moved. */
  clock: number;
}

/** An Ethernet MAC behind an output: a FIFO that empties at the line's rate. */
export interface Mac {
  bytesAClock: number;
  fifoBytes: number;
}

/** What a frame takes on the wire beyond the bytes of its stream: the CRC, the preamble and the gap. */
export const WIRE_OVERHEAD_BYTES = 24;

/** The fabric drives the ingress pins, so `ingress` has no effect. A reset loses every frame, a hello none. */
export interface PacketStimulus extends Stimulus {
  /** Join the frames that wait at their ports. */
  frames?: readonly FrameIn[];
  /** For each input and then each output: in how many clocks of 256 it pauses, at random. None by default. */
  pauses?: readonly number[];
  /** Paces every output. None by default. */
  mac?: Mac;
}

export interface PacketResponse extends Response {
  /** In the order in which they ended. */
  frames: FrameOut[];
  /** Likewise. */
  entered: FrameEntry[];
  /** Frames that have not wholly entered yet. */
  framesLeft: number;
  /** The slots since the last hello, each counted at its strobe. */
  slots: number;
  /** They lag the streams by a few clocks: three, and one for each extra copy. */
  counts: FrameCounts;
}

/** rtl/packet_switch.v on a test bench: the model, or the Verilog under Verilator. */
export interface PacketEngine extends Engine {
  run(stimulus: PacketStimulus): Promise<PacketResponse>;
}
