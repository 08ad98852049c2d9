import ipaddr from 'ipaddr.js';
import { InputError } from '../../../support/errors.js';
import { MAX_PORTS } from '../../../switch/ports.js';
import { openSource } from '../input/source.js';
import { isText } from '../text/decode.js';
import { isNumber } from '../text/numbers.js';
import type { Row } from '../text/row.js';
import { DELIMITERS, splitLine, TextFile } from '../text/text-file.js';
import { quote } from '../wording.js';
import { canonicalName, parseAddress } from './address.js';
import { type HostMap, UNMAPPED } from './hosts.js';

const EVERY_OTHER_HOST = '*';

/** Rules by longest prefix. A single address is a prefix of its full length. */
class PrefixMap implements HostMap {
  highestPort = -1;
  private readonly ports = new Map<string, number>();
  /** The prefix lengths in use, longest first. */
  private lengths: number[] = [];

  portOfAddress(address: Uint8Array): number {
    for (const bits of this.lengths) {
      const port = this.ports.get(prefixKey(address, bits));
      if (port !== undefined) return port;
    }
    return this.portOfName(EVERY_OTHER_HOST);
  }

  portOfName(name: string): number {
    return this.ports.get(name) ?? this.ports.get(EVERY_OTHER_HOST) ?? UNMAPPED;
  }

  lists(address: Uint8Array): boolean {
    return this.ports.has(prefixKey(address, 8 * address.length));
  }

  add(row: Row, host: string, port: number): void {
    const key = this.keyOf(row, host);
    const earlier = this.ports.get(key) ?? port;
    if (earlier !== port) throw row.error(`${quote(host)} already has port ${earlier}`);
    this.ports.set(key, port);
    this.highestPort = Math.max(this.highestPort, port);
  }

  private keyOf(row: Row, host: string): string {
    if (ipaddr.IPv4.isValidCIDRFourPartDecimal(host) || ipaddr.IPv6.isValidCIDR(host)) {
      const [network, bits] = ipaddr.parseCIDR(host);
      return this.usePrefix(Uint8Array.from(network.toByteArray()), bits);
    }
    const address = parseAddress(host);
    if (address) return this.usePrefix(address, 8 * address.length);
    if (looksLikeAddress(host)) throw row.error(`${quote(host)} is not a valid address or CIDR prefix`);
    return canonicalName(host);
  }

  private usePrefix(address: Uint8Array, bits: number): string {
    if (!this.lengths.includes(bits)) this.lengths = [...this.lengths, bits].sort((a, b) => b - a);
    return prefixKey(address, bits);
  }
}

/** Starts with a space, as no name does. */
function prefixKey(address: Uint8Array, bits: number): string {
  const masked = address.map((byte, index) => byte & (0xff00 >> Math.max(0, Math.min(8, bits - 8 * index))));
  return ` ${masked.join('.')}/${bits}`;
}

function looksLikeAddress(text: string): boolean {
  return /^\d+\.\d+\.|^[\d.]+\/|^[\da-f]*:[\da-f]*:/i.test(text);
}

/** Reads rows of `host, port`, where a host is an address, a CIDR prefix, a number, a name or `*`. */
export async function readHostMap(path: string, ports = MAX_PORTS): Promise<HostMap> {
  const source = await openSource(path);
  try {
    if (!isText(source.head)) {
      throw new InputError(`${source.name} is not a text file, as --host-map must be`);
    }
    const file = await TextFile.open(source);
    const map = new PrefixMap();
    const rulesUnder = (delimiter: string): number =>
      file.sample.filter((line) => splitLine(line, delimiter).slice(0, 2).some(isNumber)).length;
    const delimiter = DELIMITERS.reduce((best, next) => (rulesUnder(next) > rulesUnder(best) ? next : best));
    let hostColumn = 0;
    await file.eachRow({ firstLine: 0, delimiter, numberColumns: [1] }, (row) => {
      const fields = row.fields.length > 1 ? row.fields : row.words();
      const [host, port] = [fields[hostColumn] ?? '', fields[1 - hostColumn]];
      if (map.highestPort < 0 && !isRule(fields)) {
        if (/^port$/i.test(fields[0])) hostColumn = 1;
        return;
      }
      if (host === '') throw row.error('the host is missing');
      map.add(row, row.name(host), row.port(port, 'port', ports));
    });
    if (map.highestPort < 0) throw new InputError(`${source.name} has no rows of "host, port"`);
    return map;
  } finally {
    source.close();
  }
}

/** Tells the first rule, even a faulty one, from the titles and header above it. */
function isRule(fields: string[]): boolean {
  return fields.length > 1
    ? fields.slice(0, 2).some((field) => isNumber(field) || looksLikeAddress(field))
    : looksLikeAddress(fields[0]);
}
