// The traffic of RFC 2544 and RFC 2889, on four Ethernet ports that share one stream, as a NetFPGA's do.

import { type FrameIn, WIRE_OVERHEAD_BYTES } from '../hdl-model/packets/cosim/engine.js';
import { Random } from '../src/support/random.js';

export const PHYSICAL_PORTS = 4;

/** The RFCs' sizes include the CRC, which a MAC strips. */
const CRC_BYTES = 4;
const RFC_2544_SIZES = [64, 128, 256, 512, 1024, 1280, 1518];
/** The simple IMIX: 7, 4 and 1 of each 12 frames. */
const IMIX = [...Array(7).fill(64), ...Array(4).fill(594), 1518];

export interface FabricTest {
  name: string;
  /** Each frame's size is drawn from these. */
  sizes: readonly number[];
  /** For each port that sends, all of them at line rate: the outputs of its frames, in turn. */
  turns: readonly (readonly number[])[];
  /** The outputs whose frames count. */
  measured: readonly number[];
}

const EVERY_PORT = [0, 1, 2, 3];
const PAIRS = { turns: EVERY_PORT.map((port) => [port ^ 1]), measured: EVERY_PORT };
const MESH = {
  turns: EVERY_PORT.map((port) => [1, 2, 3].map((step) => (port + step) % PHYSICAL_PORTS)),
  measured: EVERY_PORT,
};
/** Output 3 is offered one and a half times its rate. Output 2 is offered half, and should lose nothing. */
const CONGESTION = { turns: [[2, 3], [3]], measured: [2] };

export const FABRIC_TESTS: readonly FabricTest[] = [
  ...RFC_2544_SIZES.map((size) => ({ name: `pairs-${size}`, sizes: [size], ...PAIRS })),
  { name: 'mesh-64', sizes: [64], ...MESH },
  { name: 'mesh-imix', sizes: IMIX, ...MESH },
  { name: 'mesh-1518', sizes: [1518], ...MESH },
  { name: 'congestion-64', sizes: [64], ...CONGESTION },
  { name: 'congestion-imix', sizes: IMIX, ...CONGESTION },
  { name: 'congestion-1518', sizes: [1518], ...CONGESTION },
];

export function wireBytes({ bytes }: { bytes: Uint8Array }): number {
  return bytes.length + WIRE_OVERHEAD_BYTES;
}

/** A test's frames without end, in order, from clock `start`. Each waits for its last bit, and then for the stream. */
export function* framesOf(
  { sizes, turns }: FabricTest,
  { bytesAClock, beatBytes, start }: { bytesAClock: number; beatBytes: number; start: number },
): Generator<FrameIn & { clock: number }, never> {
  const random = new Random(1);
  const bodies = sizes.map((size) => new Uint8Array(size - CRC_BYTES));
  const draw = (): Uint8Array => bodies[random.below(bodies.length)];
  const senders = turns.map((outputs, port) => {
    const bytes = draw();
    return { port, outputs, bytes, sent: 0, wireBytes: wireBytes({ bytes }) };
  });
  for (let streamFree = start; ; ) {
    const next = senders.reduce((first, other) => (other.wireBytes < first.wireBytes ? other : first));
    const { port, outputs, bytes } = next;
    const clock = Math.max(start + Math.ceil(next.wireBytes / bytesAClock), streamFree);
    streamFree = clock + Math.ceil(bytes.length / beatBytes);
    yield { port, destinations: 1 << outputs[next.sent++ % outputs.length], bytes, clock };
    next.bytes = draw();
    next.wireBytes += wireBytes(next);
  }
}
