import { ETHERNET_FRAME, IPV4, IPV6, MPLS, type PacketBytes } from './packet-bytes.js';

/** What a tunnel carries: the offset and the EtherType of it. */
export interface Tunnel {
  name: string;
  type: number;
  at: number;
}

type Opener = (packet: PacketBytes, at: number) => Tunnel | undefined;

const TCP = 6;
const UDP = 17;
const IPV6_FRAGMENT = 44;
/** Hop-by-hop, routing (which SRv6 uses) and destination options. */
const IPV6_EXTENSIONS = [0, 43, 60];
const ERSPAN_I_OR_II = 0x88be;
const ERSPAN_III = 0x22eb;
const GRE_FIELDS = { checksum: 0x8000, key: 0x2000, sequence: 0x1000, acknowledgment: 0x0080 };
const VXLAN_GPE_TYPES = [0, IPV4, IPV6, ETHERNET_FRAME, 0, MPLS];

const fixed =
  (name: string, type: number, headerBytes = 0): Opener =>
  (_, at) => ({ name, type, at: at + headerBytes });

const BY_IP_PROTOCOL = new Map<number, Opener>([
  [4, fixed('IP in IP', IPV4)],
  [41, fixed('IP in IP', IPV6)],
  [47, gre],
  [97, fixed('EtherIP', ETHERNET_FRAME, 2)],
  [137, fixed('MPLS in IP', MPLS)],
  [143, fixed('SRv6', ETHERNET_FRAME)],
]);

const BY_UDP_PORT = new Map<number, Opener>([
  [2152, gtp],
  [4754, gre],
  [4789, vxlan],
  [4790, vxlan],
  [6081, geneve],
  [6635, fixed('MPLS in UDP', MPLS)],
  [8472, vxlan], // Linux's default, from before the standard
  [37008, tzsp],
]);

/** The tunnel that the IP packet at `ip` is, if it is one. Only a first fragment shows that. */
export function tunnelIn(packet: PacketBytes, ip: number): Tunnel | undefined {
  const isV4 = packet.byte(ip) >> 4 === 4;
  if (isV4 && (packet.word(ip + 6) & 0x1fff) !== 0) return undefined;
  let protocol = packet.byte(ip + (isV4 ? 9 : 6));
  let at = ip + (isV4 ? Math.max(20, 4 * (packet.byte(ip) & 15)) : 40);
  while (!isV4 && at < packet.end && (IPV6_EXTENSIONS.includes(protocol) || protocol === IPV6_FRAGMENT)) {
    if (protocol === IPV6_FRAGMENT && packet.word(at + 2) >> 3 !== 0) return undefined;
    protocol = packet.byte(at);
    at += 8 + 8 * packet.byte(at + 1);
  }
  if (protocol === TCP) return undefined;
  if (protocol === UDP) return BY_UDP_PORT.get(packet.word(at + 2))?.(packet, at + 8);
  return BY_IP_PROTOCOL.get(protocol)?.(packet, at);
}

function gre(packet: PacketBytes, start: number): Tunnel {
  const flags = packet.word(start);
  const type = packet.word(start + 2);
  const at = start + 4 + 4 * Object.values(GRE_FIELDS).filter((field) => flags & field).length;
  const mirrored = (headerBytes: number): Tunnel => ({
    name: 'ERSPAN',
    type: ETHERNET_FRAME,
    at: at + headerBytes,
  });
  // Type I has no header, and is known by its lack of a sequence number. Type III may have a second one.
  if (type === ERSPAN_I_OR_II) return mirrored(flags & GRE_FIELDS.sequence ? 8 : 0);
  if (type === ERSPAN_III) return mirrored(packet.byte(at + 11) & 1 ? 20 : 12);
  return { name: 'GRE', type, at };
}

function vxlan(packet: PacketBytes, at: number): Tunnel {
  const namesItsPayload = packet.byte(at) & 0x04;
  const type = namesItsPayload ? (VXLAN_GPE_TYPES[packet.byte(at + 3)] ?? 0) : ETHERNET_FRAME;
  return { name: 'VXLAN', type, at: at + 8 };
}

function geneve(packet: PacketBytes, at: number): Tunnel {
  return { name: 'Geneve', type: packet.word(at + 2), at: at + 8 + 4 * (packet.byte(at) & 0x3f) };
}

/** Only message 255 of GTP-U holds a user's packet. Each extension header ends with the type of the next. */
function gtp(packet: PacketBytes, start: number): Tunnel | undefined {
  const flags = packet.byte(start);
  if (flags >> 5 !== 1 || packet.byte(start + 1) !== 255) return undefined;
  let at = start + (flags & 7 ? 12 : 8);
  while (flags & 4 && packet.byte(at - 1) !== 0 && packet.byte(at) !== 0) at += 4 * packet.byte(at);
  return { name: 'GTP', type: IPV4, at };
}

/** Tags follow the header: 0 is padding, 1 is the last, and the others have a length. */
function tzsp(packet: PacketBytes, start: number): Tunnel | undefined {
  const isEthernet = packet.byte(start) === 1 && packet.word(start + 2) === 1;
  let at = start + 4;
  while (at < packet.end && packet.byte(at) !== 1) at += packet.byte(at) === 0 ? 1 : 2 + packet.byte(at + 1);
  return isEthernet ? { name: 'TZSP', type: ETHERNET_FRAME, at: at + 1 } : undefined;
}
