import { TemporaryFile } from '../replay/temporary-file.js';

/** A packet as it was captured. */
export interface Frame {
  /** As registered at tcpdump.org: 1 is Ethernet. */
  linkType: number;
  seconds: number;
  /** Fewer than were on the wire, if the capture cut the packet short. */
  bytes: Uint8Array;
}

/** Keeps frames on disk, to be fetched in any order by their place in the capture. */
export class FrameStore {
  private readonly file = new TemporaryFile();
  /** Each frame's offset, link type and time in turn. */
  private readonly index: number[] = [];
  private readonly flooded = new Set<number>();

  add({ linkType, seconds, bytes }: Frame): void {
    this.index.push(this.file.length, linkType, seconds);
    this.file.append(bytes);
  }

  /** Marks a frame as one for every port but its own. */
  flood(id: number): void {
    this.flooded.add(id);
  }

  isFlooded(id: number): boolean {
    return this.flooded.has(id);
  }

  get(id: number): Frame {
    const [offset, linkType, seconds, end = this.file.length] = this.index.slice(3 * id, 3 * id + 4);
    const bytes = new Uint8Array(end - offset);
    this.file.read(bytes, offset);
    return { linkType, seconds, bytes };
  }

  close(): void {
    this.file.close();
  }
}
