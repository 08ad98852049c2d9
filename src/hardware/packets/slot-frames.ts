import { CellList } from '../../switch/cells.js';
import type { Traffic } from '../../switch/traffic.js';
import type { CapturedPacket } from '../../traffic/traces/capture/captured-packets.js';
import { ETHERNET } from '../../traffic/traces/capture/link-layer.js';
import type { FrameSource, Moment } from './frame-ports.js';
import type { OfferedFrame } from './journeys.js';

/** Set aside by IEEE 802 for local experiments. */
const EXPERIMENT_TYPE = [0x88, 0xb5];
const HEADER_BYTES = 14;
const SERIAL_BYTES = 4;

/** A cell of slot s arrives as that slot ends, so its frame waits for s + 1 slots to have run. */
type SlotFrame = OfferedFrame & { slot: number };

/** Offers frames, which come in order of slot, as the device reaches their slots. */
export class SlotFrames implements FrameSource {
  private next: IteratorResult<SlotFrame, void>;

  constructor(private readonly frames: Iterator<SlotFrame, void>) {
    this.next = frames.next();
  }

  get ended(): boolean {
    return this.next.done === true;
  }

  take(_now: Moment, { slots }: Pick<Moment, 'slots'>): OfferedFrame[] {
    const due: OfferedFrame[] = [];
    for (; !this.next.done && this.next.value.slot <= slots; this.next = this.frames.next())
      due.push(this.next.value);
    return due;
  }
}

/** A packet byte for byte, with zeros for what the capture did not keep of it. */
export function wholeFrame({ input, outputs, bytes, wireLength, linkType }: CapturedPacket): OfferedFrame {
  return { port: input, destinations: outputs, bytes: Buffer.concat([bytes], wireLength), linkType };
}

export function* capturedFrames(packets: Iterable<CapturedPacket>): Generator<SlotFrame, void> {
  for (const packet of packets) yield { ...wholeFrame(packet), slot: packet.slot + 1 };
}

/** An Ethernet frame for each cell of a pattern: from 02:00:00:00:00:INPUT to the same for its output, numbered. */
export function* patternFrames(
  traffic: Traffic,
  ports: number,
  cellBytes: number,
): Generator<SlotFrame, void> {
  const cells = new CellList();
  const address = (port: number): number[] => [2, 0, 0, 0, 0, port];
  for (let slot = 0, serial = 0; ; slot++) {
    cells.clear();
    traffic.arrivals(slot, cells);
    for (const voq of cells.voqs.subarray(0, cells.count)) {
      const [input, output] = [Math.floor(voq / ports), voq % ports];
      const frame = Buffer.alloc(Math.max(cellBytes, HEADER_BYTES + SERIAL_BYTES));
      frame.set([...address(output), ...address(input), ...EXPERIMENT_TYPE]);
      frame.writeUInt32BE(serial++ >>> 0, HEADER_BYTES);
      const bytes = frame.subarray(0, cellBytes);
      yield { slot: slot + 1, port: input, destinations: 2 ** output, bytes, linkType: ETHERNET };
    }
  }
}
