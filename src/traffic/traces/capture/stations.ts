import { isGroup, isLinkLocal, MAC_BYTES } from '../hosts/address.js';
import { EVERY_OTHER_PORT, type HostKey, type Hosts } from '../hosts/hosts.js';
import type { Settings } from '../options.js';
import { type AddressFinder, ETHERNET } from './link-layer.js';

/** Where an ARP packet has the IPv4 addresses of its sender and of its target. */
const [ARP_SENDER, ARP_TARGET] = [14, 24];
const ENOUGH_SENDERS = 1000;

/** Whether ports go to MAC addresses. A host map, or a choice of addresses, gives them to IP hosts. */
export function placesStations({ bridged, hostMap, addresses }: Settings): boolean {
  return bridged === true && hostMap === undefined && addresses === undefined;
}

/** Gives frames their ends as a bridge does: a station is a MAC address, and group frames go to every other port. */
export class Stations {
  /** The first IP addresses that sent frames. Far more of them than of stations shows a link between routers. */
  readonly ipSenders = new Set<string>();

  /** `byIp` places hosts by their IP addresses after all, unless the host map lists their MAC addresses. */
  constructor(
    private readonly hosts: Hosts,
    private readonly byIp: boolean,
  ) {}

  /** `found` has found the addresses of the frame at `start`. Undefined for a frame that no bridge forwards. */
  endsOf(linkType: number, found: AddressFinder, start: number): [HostKey, HostKey] | undefined {
    const { hosts, ipSenders } = this;
    const slice = (at: number, length: number): Uint8Array => found.bytes.subarray(at, at + length);
    const [source, destination] =
      !found.isIp && found.arp !== undefined
        ? [slice(found.arp + ARP_SENDER, 4), slice(found.arp + ARP_TARGET, 4)]
        : [slice(found.source, found.length), slice(found.destination, found.length)];
    const keyOf = (address: Uint8Array): HostKey => hosts.address(address, 0, address.length);
    const keyOfReceiver = (address: Uint8Array): HostKey =>
      isGroup(address) ? EVERY_OTHER_PORT : keyOf(address);
    if (linkType !== ETHERNET) return [keyOf(source), keyOfReceiver(destination)];

    const [to, from] = [slice(start, MAC_BYTES), slice(start + MAC_BYTES, MAC_BYTES)];
    if (isLinkLocal(to)) return undefined;
    if (!this.byIp && found.isIp && ipSenders.size < ENOUGH_SENDERS) ipSenders.add(source.join());
    const isStation = (mac: Uint8Array): boolean => !this.byIp || hosts.map?.lists(mac) === true;
    return [
      keyOf(isStation(from) ? from : source),
      keyOfReceiver(isGroup(to) || isStation(to) ? to : destination),
    ];
  }
}
