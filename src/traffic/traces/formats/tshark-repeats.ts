import { parseAddress } from '../hosts/address.js';
import type { Header } from '../text/header.js';
import type { Row } from '../text/row.js';

/**
 * tshark lists a field once for each time that a packet has it, as with an ICMP error or a tunnel, and puts
 * commas between. Under `-E separator=,` those split the row. This joins the `ip.` fields again.
 */
export function joinRepeats(row: Row, { titles, delimiter }: Header): void {
  const repeating = titles.filter((title) => title.startsWith('ip.')).length;
  if (delimiter !== ',' || !titles.some((title) => /^(ip|ipv6|eth)\.src$/.test(title))) return;
  const times = 1 + (row.fields.length - titles.length) / repeating;
  const rest = [...row.fields];
  const groups = titles.map((title) => rest.splice(0, title.startsWith('ip.') ? times : 1));
  const addresses = groups.filter((_, column) => /^ip\.(src|dst)$/.test(titles[column])).flat();
  if (!Number.isInteger(times) || !addresses.every(parseAddress)) {
    throw row.error(
      `the row has ${row.fields.length} fields, and the header has ${titles.length}; ` +
        'tshark repeats a field that a packet has twice, unless it is given -E occurrence=f',
    );
  }
  row.fields = groups.map((group) => group.join());
}
