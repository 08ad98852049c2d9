import { counted, formatNumber } from '../../../support/format.js';
import { EVERY_OTHER_PORT } from '../hosts/hosts.js';
import type { Settings } from '../options.js';
import type { Recording } from '../recording.js';
import { AddressFinder } from './link-layer.js';
import { placesStations, Stations } from './stations.js';
import { tunnelIn } from './tunnels.js';

/** Any large capture has a few tunnelled packets, which change little. */
const NOTABLE_TUNNEL_SHARE = 0.1;
/** Fewer stations than this, with so many IP senders each, are taken for routers. */
const ROUTERS = { most: 8, leastSendersEach: 4 };

/** Gives each captured packet its hosts and its size, and keeps count of what was odd about them. */
export class PacketRecorder {
  private readonly addresses = new AddressFinder();
  private readonly inner: boolean;
  private readonly stations?: Stations;
  private readonly unknownLinkTypes = new Set<number>();
  private readonly tunnelNames = new Set<string>();
  private tunnelled = 0;
  private unopened = 0;
  private shorterThanIp = 0;
  private overCaptured = 0;

  constructor(
    private readonly recording: Recording,
    private readonly settings: Settings,
  ) {
    this.inner = settings.addresses === 'inner';
    if (settings.bridged) this.stations = new Stations(recording.hosts, !placesStations(settings));
  }

  add(
    time: number,
    linkType: number,
    bytes: Uint8Array,
    start: number,
    captured: number,
    wireLength: number,
  ): void {
    const { addresses, recording, stations } = this;
    recording.frames?.add({ linkType, seconds: time, bytes: bytes.subarray(start, start + captured) });
    if (captured > wireLength && wireLength > 0) this.overCaptured++;
    let size = stations ? Math.max(wireLength, captured) : wireLength || captured;
    const found = addresses.find(linkType, bytes, start, start + captured);
    if (!found) {
      if (found === undefined) this.unknownLinkTypes.add(linkType);
      recording.skip(found === undefined ? 'unknownLinkType' : 'noAddresses', size, time);
      return;
    }
    if (addresses.isIp) {
      // Some tools that cut payloads off write the shorter length as the wire's too.
      if (captured === size && addresses.ipEnd - start > size) {
        if (!stations) size = addresses.ipEnd - start;
        this.shorterThanIp++;
      }
      this.followTunnels();
    }
    if (stations) {
      const ends = stations.endsOf(linkType, addresses, start);
      if (ends?.[1] === EVERY_OTHER_PORT) recording.frames?.flood(recording.records);
      if (ends) recording.add(time, ...ends, size);
      else recording.skip('linkLocal', size, time);
      return;
    }
    const source = recording.hosts.address(bytes, addresses.source, addresses.length);
    const destination = recording.hosts.address(bytes, addresses.destination, addresses.length);
    recording.add(time, source, destination, size);
  }

  *notes(): Generator<string> {
    if (this.unknownLinkTypes.size > 0) {
      yield `addresses are not decoded for link type ${[...this.unknownLinkTypes].slice(0, 8).join(', ')}`;
    }
    const asCaptured = this.stations && 'they cross as they were captured';
    if (this.shorterThanIp > 0) {
      const outcome = asCaptured ?? 'their sizes come from the IP length';
      yield `the IP length is above the wire length in ${counted(this.shorterThanIp, 'packet')}, as when a tool has cut the payloads off; ${outcome}`;
    }
    if (this.overCaptured > 0) {
      yield `more bytes were captured than were on the wire in ${counted(this.overCaptured, 'packet')}; ${asCaptured ?? 'their size is the wire length'}`;
    }
    if (this.inner && this.tunnelled === 0)
      yield '--addresses inner has no effect, as no packet is in a known tunnel';
    if (this.unopened > 0) {
      yield `no inner addresses were captured for ${counted(this.unopened, 'tunnelled packet')}, so the tunnel's ends stand in`;
    }
    const { records, advice, hosts } = this.recording;
    const stations = hosts.distinct.count;
    if (
      stations < ROUTERS.most &&
      (this.stations?.ipSenders.size ?? 0) > ROUTERS.leastSendersEach * stations
    ) {
      yield `many IP hosts lie behind ${counted(stations, 'MAC address', 'MAC addresses')}, as on a link between routers, and share their ports; --addresses outer gives ports by IP address`;
    }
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
