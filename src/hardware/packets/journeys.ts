import type { FrameEntry, FrameIn, FrameOut } from '../../../hdl-model/packets/cosim/engine.js';

export interface OfferedFrame extends Omit<FrameIn, 'tag'> {
  /** As registered at tcpdump.org. */
  linkType: number;
}

/** A frame, or one copy of it, that has left. */
export interface Departure {
  port: number;
  bytes: Uint8Array;
  linkType: number;
  /** When its last beat left, counted from power-up, with any idle clocks that the device was spared. */
  clock: number;
  /** The slots that had run when it came. */
  slot: number;
  /** Clocks from its first beat in to its last beat out. */
  latency: number;
  /** Clocks from its last beat in to its first beat out. */
  storeAndForward: number;
}

interface Journey {
  tag: number;
  destinations: number;
  linkType: number;
  slot: number;
  entry?: FrameEntry;
}

/** Follows each frame through a fabric, to tell when it leaves where it came from and how long it took. */
export class Journeys {
  /** For each input. */
  private readonly inLine: Journey[][];
  /** For each VOQ, in the order in which they will leave. */
  private readonly inside: Journey[][];

  constructor(private readonly ports: number) {
    this.inLine = Array.from({ length: ports }, () => []);
    this.inside = Array.from({ length: ports * ports }, () => []);
  }

  /** `slots` have run. Returns the frame as the engine takes it. */
  begin({ linkType, ...frame }: OfferedFrame, tag: number, slots: number): FrameIn {
    const { port, destinations, slot = slots } = frame;
    this.inLine[port].push({ tag, destinations, linkType, slot });
    return { ...frame, tag };
  }

  enter(entry: FrameEntry): void {
    const { ports, inside } = this;
    const journey = takeFrom(this.inLine[entry.port], entry.tag);
    journey.entry = entry;
    for (let output = 0; output < ports; output++) {
      if ((journey.destinations >>> output) & 1) inside[entry.port * ports + output].push(journey);
    }
  }

  end({ input, port, tag, bytes, firstClock, clock }: FrameOut, skippedClocks: number): Departure {
    const { linkType, slot, entry } = takeFrom(this.inside[input * this.ports + port], tag);
    const came = entry as FrameEntry;
    const times = { latency: clock - came.firstClock, storeAndForward: firstClock - came.clock };
    return { port, bytes, linkType, slot, clock: clock + skippedClocks, ...times };
  }
}

/** Those ahead of it were dropped, and are forgotten. */
function takeFrom(queue: Journey[], tag: number): Journey {
  for (let journey = queue.shift(); journey; journey = queue.shift()) if (journey.tag === tag) return journey;
  throw new Error(`frame ${tag} has left the fabric out of turn`);
}
