import { counted, formatNumber } from '../../../support/format.js';
import type { Settings } from '../options.js';
import type { Recording } from '../recording.js';
import { AddressFinder } from './link-layer.js';
import { tunnelIn } from './tunnels.js';

/** Any large capture has a few tunnelled packets, which change little. */
const NOTABLE_TUNNEL_SHARE = 0.1;

/** Gives each captured packet its hosts and its size, and keeps count of what was odd about them. */
export class PacketRecorder {
  private readonly addresses = new AddressFinder();
  private readonly inner: boolean;
  private readonly unknownLinkTypes = new Set<number>();
  private readonly tunnelNames = new Set<string>();
  private tunnelled = 0;
  private unopened = 0;
  private sizedByIp = 0;
  private overCaptured = 0;

  constructor(
    private readonly recording: Recording,
    private readonly settings: Pick<Settings, 'addresses'>,
  ) {
    this.inner = settings.addresses === 'inner';
  }

  add(
    time: number,
    linkType: number,
    bytes: Uint8Array,
    start: number,
    captured: number,
    wireLength: number,
  ): void {
    const { addresses, recording } = this;
    recording.frames?.add({ linkType, seconds: time, bytes: bytes.subarray(start, start + captured) });
    if (captured > wireLength && wireLength > 0) this.overCaptured++;
    let size = wireLength || captured;
    const found = addresses.find(linkType, bytes, start, start + captured);
    if (!found) {
      if (found === undefined) this.unknownLinkTypes.add(linkType);
      recording.skip(found === undefined ? 'unknownLinkType' : 'noAddresses', size, time);
      return;
    }
    if (addresses.isIp) {
      // Some tools that cut payloads off write the shorter length as the wire's too.
      if (captured === size && addresses.ipEnd - start > size) {
        size = addresses.ipEnd - start;
        this.sizedByIp++;
      }
      this.followTunnels();
    }
    const source = recording.hosts.address(bytes, addresses.source, addresses.length);
    const destination = recording.hosts.address(bytes, addresses.destination, addresses.length);
    recording.add(time, source, destination, size);
  }

  *notes(): Generator<string> {
    if (this.unknownLinkTypes.size > 0) {
      yield `addresses are not decoded for link type ${[...this.unknownLinkTypes].slice(0, 8).join(', ')}`;
    }
    if (this.sizedByIp > 0) {
      yield `the IP length is above the wire length in ${counted(this.sizedByIp, 'packet')}, as when a tool has cut the payloads off; their sizes come from the IP length`;
    }
    if (this.overCaptured > 0) {
      yield `more bytes were captured than were on the wire in ${counted(this.overCaptured, 'packet')}; their size is the wire length`;
    }
    if (this.inner && this.tunnelled === 0)
      yield '--addresses inner has no effect, as no packet is in a known tunnel';
    if (this.unopened > 0) {
      yield `no inner addresses were captured for ${counted(this.unopened, 'tunnelled packet')}, so the tunnel's ends stand in`;
    }
    const { records, advice } = this.recording;
    if (!this.settings.addresses && this.tunnelled > NOTABLE_TUNNEL_SHARE * records) {
      advice.addresses = 'inner';
      const share = `${formatNumber(this.tunnelled)} of ${counted(records, 'packet')}`;
      yield `the capture is tunnelled (${[...this.tunnelNames].join(', ')} in ${share}), so its hosts are the tunnels' ends; --addresses inner looks inside`;
    }
  }

  private followTunnels(): void {
    const { addresses } = this;
    let tunnel = tunnelIn(addresses, addresses.ipHeader);
    if (!tunnel) return;
    this.tunnelled++;
    this.tunnelNames.add(tunnel.name);
    while (this.inner && tunnel) {
      const entered = addresses.enter(tunnel);
      if (!entered) this.unopened++;
      tunnel = entered && addresses.isIp ? tunnelIn(addresses, addresses.ipHeader) : undefined;
    }
  }
}
