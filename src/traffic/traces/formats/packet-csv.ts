import { InputError } from '../../../support/errors.js';
import { parseAddress } from '../hosts/address.js';
import { UNSET } from '../text/column-values.js';
import type { Header } from '../text/header.js';
import type { Row } from '../text/row.js';
import { Timestamps } from '../text/timestamps.js';
import { quote } from '../wording.js';
import type { Reading } from './reading.js';
import { eachTableRow, fieldIn } from './table.js';

/** Epoch seconds have ten digits, so a longer time is in a finer unit or is wrong. */
const ABSURD_AS_SECONDS = /^\d{11}/;

/** A spreadsheet keeps a date as days since 1900: 40,000 is in 2009, and 50,000 in 2036. */
const LIKE_A_DAY = /^4\d{4}\b/;
const WITH_TIME_OF_DAY = /^4\d{4}[.,]\d{5}/;
/** Seconds since midnight have as many digits, and soon spread further. */
const LONGEST_SPAN_DAYS = 31;

/** `time,src,dst,bytes` under their usual names, which takes in Wireshark, `tshark -T fields`, nfdump and Zeek. */
export async function readPacketCsv(reading: Reading<Header>): Promise<void> {
  const { file, layout, recording, settings, note } = reading;
  const { time = [], src, dst, bytes = [], back, forth } = layout.columns;
  const { hosts } = recording;
  const { sizeUnit } = settings;
  const sizeTitle = layout.titles[bytes[0]];
  if (/^(tot)?(packets|pkts)$/i.test(sizeTitle) && !sizeUnit) {
    throw new InputError(
      `${file.name} has ${quote(sizeTitle)} and no bytes; give a packet's size, as in --size-unit 1460, or name the bytes with --columns bytes=NAME`,
    );
  }
  const unit = settings.timeUnit ?? layout.timeUnit;
  const timestamps = new Timestamps(unit ?? 's');
  const inner = settings.addresses === 'inner';
  let unitInDoubt = unit === undefined;
  const dates = unit === undefined ? new SpreadsheetDates() : undefined;

  const sizeIn = (row: Row, column?: number): number =>
    column === undefined || row.fields[column] === UNSET ? 0 : row.size(row.fields[column], sizeUnit);

  function visit(row: Row): void {
    const from = hostIn(row, src, inner);
    const to = hostIn(row, dst, inner);
    const timeText = row.fields[time[0]];
    const seconds = timestamps.read(row, timeText);
    if (unitInDoubt && ABSURD_AS_SECONDS.test(timeText)) {
      note(`the time on line ${row.line} is absurd as seconds; if it is in another unit, give --time-unit`);
      unitInDoubt = false;
    }
    dates?.see(timeText, seconds);
    let size = sizeIn(row, bytes[0]);
    let sizeBack = sizeIn(row, back?.[0]);
    if (fieldIn(row.fields, forth)) {
      // The size is that of both directions, and what the source did not send came back.
      sizeBack = Math.max(0, size - sizeIn(row, forth?.[0]));
      size -= sizeBack;
    }
    if (from && to) recording.add(seconds, hosts.named(from), hosts.named(to), size, sizeBack);
    else recording.skip('noAddresses', size + sizeBack, seconds);
  }

  await eachTableRow(reading, visit, (row) => joinRepeats(row, layout));
  if (dates?.example) {
    note(
      `times such as ${quote(dates.example)} are read as seconds, and may be a spreadsheet's days; ` +
        'save those as 2024-12-31 23:59:59.5, or give --time-unit s',
    );
  }
  if (hosts.firstWithPort) {
    note(
      `the end of a host such as ${quote(hosts.firstWithPort)} is taken for a TCP or UDP port, and left out`,
    );
  }
}

/** tshark leaves `ip.src` empty for IPv6, and lists a tunnel's addresses with the outermost first. */
function hostIn(row: Row, places: number[] | undefined, inner: boolean): string | undefined {
  const field = fieldIn(row.fields, places);
  if (field === undefined) return undefined;
  const text = row.name(field);
  return text.includes(',') && /^[^,]*[.:]/.test(text) ? text.split(',').at(inner ? -1 : 0) : text;
}

/**
 * tshark lists a field once for each time that a packet has it, as with an ICMP error or a tunnel, and puts
 * commas between. Under `-E separator=,` those split the row. This joins the `ip.` fields again.
 */
function joinRepeats(row: Row, { titles, delimiter }: Header): void {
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

/** Watches a column of times that are read as seconds, in case they are a spreadsheet's dates. */
class SpreadsheetDates {
  /** The first time that looks like one, for as long as all of them could be. */
  example?: string;
  private ruledOut = false;

  see(text: string, sinceFirst: number): void {
    if (this.ruledOut) return;
    this.ruledOut = !(Math.abs(sinceFirst) < LONGEST_SPAN_DAYS && LIKE_A_DAY.test(text));
    if (this.ruledOut) this.example = undefined;
    else if (this.example === undefined && WITH_TIME_OF_DAY.test(text)) this.example = text;
  }
}
